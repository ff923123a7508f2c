import { isUtf8 } from 'node:buffer';
import { readFileSync } from 'node:fs';
import { createRequire } from 'node:module';

const SAMPLE_BYTES = 1024 * 1024;
/** A few Western letters can pass for these, which almost nothing uses without saying so. */
const RARE_LATIN = /^(ISO-8859-(2|4|13)|windows-125[78])$/;

/** The exports of chardetng-wasm. Its own loader needs a flag of Node's, so they are called directly. */
interface Detector {
  memory: { buffer: ArrayBuffer };
  __wbindgen_malloc(size: number): number;
  /** Writes the address and length of the encoding's name at `result`. */
  detect(result: number, bytes: number, length: number): void;
}

declare const WebAssembly: {
  Module: new (code: Uint8Array) => object;
  Instance: new (module: object, imports: object) => { exports: Detector };
};

let compiled: object | undefined;

/** Asks Firefox's detector, which goes by the bytes that are not ASCII, however much markup surrounds them. */
function detect(bytes: Uint8Array): string {
  const path = createRequire(import.meta.url).resolve('chardetng-wasm/dist/chardetng_wasm_bg.wasm');
  compiled ??= new WebAssembly.Module(readFileSync(path));
  const { exports } = new WebAssembly.Instance(compiled, { './chardetng_wasm_bg.js': { __wbindgen_throw() {} } });
  const [result, start] = [exports.__wbindgen_malloc(8), exports.__wbindgen_malloc(bytes.length)];
  new Uint8Array(exports.memory.buffer).set(bytes, start);
  exports.detect(result, start, bytes.length);
  const [address, length] = new Uint32Array(exports.memory.buffer, result, 2);
  return Buffer.from(exports.memory.buffer, address, length).toString();
}

/** UTF-8 with a stray byte is still UTF-8, which the detector denies. */
export function readsAsUtf8(bytes: Uint8Array): boolean {
  if (isUtf8(bytes)) return true;
  const text = new TextDecoder().decode(bytes.subarray(0, SAMPLE_BYTES));
  return (text.match(/[\u0080-\ufffc]/g)?.length ?? 0) > (text.match(/\ufffd/g)?.length ?? 0) * 4;
}

/** For bytes that nothing names an encoding for. */
export function guessEncoding(bytes: Uint8Array): string {
  // Windows tools write UTF-16 without its mark, and the detector knows none.
  const [first, second, third, fourth] = bytes;
  if (first && second === 0 && third && fourth === 0) return 'UTF-16LE';
  if (first === 0 && second && third === 0 && fourth) return 'UTF-16BE';
  if (readsAsUtf8(bytes)) return 'UTF-8';
  const guess = detect(bytes.subarray(0, SAMPLE_BYTES));
  // The sample may end before the first byte that is not ASCII.
  return guess === 'UTF-8' && bytes.length > SAMPLE_BYTES ? 'windows-1252' : guess.replace(RARE_LATIN, 'windows-1252');
}
