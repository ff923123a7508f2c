import { randomBytes } from 'node:crypto';
import type { Redis } from 'ioredis';
import { connect, type RedisAddress, redisError } from './connection.js';

const ANSWER_MS = 2000;

interface Envelope<Message> {
  from: string;
  message?: Message;
  /** Set on a question, and on its reply. */
  number?: number;
  reply?: unknown;
}

export const isId = (text: unknown): text is string => typeof text === 'string' && /^[\da-f]{16}$/.test(text);

/** One process's connection to Redis: for commands, and for messages to the others, which may be lost. */
export class Line<Incoming, Outgoing> {
  readonly id = randomBytes(8).toString('hex');
  readonly #asked = new Map<number, (reply: unknown) => void>();
  #questions = 0;

  private constructor(
    readonly address: RedisAddress,
    readonly redis: Redis,
    private readonly listener: Redis,
  ) {}

  static async open<Incoming, Outgoing>(address: RedisAddress, signal?: AbortSignal, waitMs?: number) {
    const redis = await connect(address, signal, waitMs);
    try {
      return new Line<Incoming, Outgoing>(address, redis, await connect(address, signal, waitMs));
    } catch (error) {
      redis.disconnect();
      throw error;
    }
  }

  get isUp(): boolean {
    return this.redis.status === 'ready' && this.listener.status === 'ready';
  }

  /** Listens under its own id, and under the other names. What `hear` returns is the reply to a question. */
  async listen(hear: (message: Incoming, from: string) => unknown, ...names: string[]): Promise<void> {
    // What cannot be understood is dropped, as if it had been lost.
    this.listener.on('message', (_channel, text) => this.#receive(text, hear).catch(() => undefined));
    await this.listener.subscribe(...[this.id, ...names].map((name) => this.#channel(name))).catch((error) => {
      throw redisError(this.address, error);
    });
  }

  /** Gives the number of processes that heard it. */
  tell(to: string, message: Outgoing): Promise<number> {
    return this.#publish(to, { message });
  }

  /** Gives undefined when no reply comes. */
  ask(to: string, message: Outgoing): Promise<unknown> {
    const number = ++this.#questions;
    return new Promise((resolve) => {
      const settle = (reply?: unknown): void => {
        clearTimeout(timer);
        this.#asked.delete(number);
        resolve(reply);
      };
      const timer = setTimeout(settle, ANSWER_MS);
      this.#asked.set(number, settle);
      this.#publish(to, { message, number }).then((hearers) => hearers > 0 || settle());
    });
  }

  /** Redis drops a subscription with its connection, so this is false as soon as a process is killed. */
  async isListening(id: string): Promise<boolean> {
    const [, count] = await this.redis.pubsub('NUMSUB', this.#channel(id));
    return Number(count) > 0;
  }

  close(): void {
    for (const settle of this.#asked.values()) settle(undefined);
    this.redis.disconnect();
    this.listener.disconnect();
  }

  /** Channels are common to all of a server's databases. */
  #channel(name: string): string {
    return `sitesift:${this.address.options.db}:${name}`;
  }

  async #publish(to: string, envelope: Omit<Envelope<Outgoing>, 'from'>): Promise<number> {
    if (this.redis.status !== 'ready') return 0;
    return this.redis.publish(this.#channel(to), JSON.stringify({ ...envelope, from: this.id })).catch(() => 0);
  }

  async #receive(text: string, hear: (message: Incoming, from: string) => unknown): Promise<void> {
    const { from, message, number, reply }: Envelope<Incoming> = JSON.parse(text);
    if (!isId(from)) return;
    if (message === undefined) return this.#asked.get(number ?? 0)?.(reply);
    const answer = await hear(message, from);
    if (number !== undefined) await this.#publish(from, { number, reply: answer ?? null });
  }
}
