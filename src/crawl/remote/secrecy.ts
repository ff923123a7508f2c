// What a crawl stores in Redis is encrypted with a key of its own. Redis holds that key only as encrypted for each
// machine that has asked for it, so its files and backups give nothing away.
import * as crypto from 'node:crypto';
import { mkdir, readFile } from 'node:fs/promises';
import { homePath, writeAtomically } from '../../store/index.js';

const CIPHER = 'aes-256-gcm';
const CURVE = 'prime256v1';
const IV_BYTES = 12;
const TAG_BYTES = 16;

export const newKey = (): Buffer => crypto.randomBytes(32);

export function encrypt(key: Buffer, plain: Uint8Array): Buffer {
  const iv = crypto.randomBytes(IV_BYTES);
  const cipher = crypto.createCipheriv(CIPHER, key, iv);
  return Buffer.concat([iv, cipher.update(plain), cipher.final(), cipher.getAuthTag()]);
}

export function decrypt(key: Buffer, sealed: Buffer): Buffer {
  const decipher = crypto.createDecipheriv(CIPHER, key, sealed.subarray(0, IV_BYTES));
  decipher.setAuthTag(sealed.subarray(-TAG_BYTES));
  return Buffer.concat([decipher.update(sealed.subarray(IV_BYTES, -TAG_BYTES)), decipher.final()]);
}

/** A machine's key pair, with which it receives the keys of crawls. */
export class Machine {
  readonly #pair = crypto.createECDH(CURVE);
  readonly publicKey: string;

  private constructor(privateKey?: string) {
    if (privateKey) this.#pair.setPrivateKey(privateKey, 'hex');
    else this.#pair.generateKeys();
    this.publicKey = this.#pair.getPublicKey('hex', 'compressed');
  }

  /** It is kept, so that a worker that restarts can go on with a detached crawl. One that cannot keep it asks again. */
  static async load(): Promise<Machine> {
    const path = homePath('machine-key.json');
    try {
      return new Machine(JSON.parse(await readFile(path, 'utf8')).privateKey);
    } catch {
      const machine = new Machine();
      const text = JSON.stringify({ version: 1, privateKey: machine.#pair.getPrivateKey('hex') });
      await mkdir(homePath(), { recursive: true, mode: 0o700 })
        .then(() => writeAtomically(path, text, 0o600))
        .catch(() => undefined);
      return machine;
    }
  }

  static wrap(key: Buffer, publicKey: string): string {
    const sender = new Machine();
    return `${sender.publicKey} ${encrypt(sender.#secretWith(publicKey), key).toString('hex')}`;
  }

  /** A key that is meant for anyone comes without a sender. */
  unwrap(wrapped: string): Buffer {
    const [first = '', sealed] = wrapped.split(' ');
    return sealed ? decrypt(this.#secretWith(first), Buffer.from(sealed, 'hex')) : Buffer.from(first, 'hex');
  }

  #secretWith(publicKey: string): Buffer {
    return crypto.createHash('sha256').update(this.#pair.computeSecret(publicKey, 'hex')).digest();
  }
}
