import { init, type WrappedPdfiumModule } from '@embedpdf/pdfium';

/** PDFium's C functions, which take and give numbers alone. Its wrappers cost too much to call for each letter. */
type Functions = Record<
  Exclude<keyof WrappedPdfiumModule, 'pdfium'> | 'malloc' | 'free',
  (...values: number[]) => number
>;

const SCRATCH_BYTES = 64;

/** PDFium as WebAssembly, with the means to pass values in and out of its memory. */
export class Engine {
  static #started?: Promise<Engine>;
  /** Where a function may put small results. */
  readonly out: number;
  #view: DataView;
  #bytes: Uint8Array;

  private constructor(readonly call: Functions & { memory: { buffer: ArrayBuffer } }) {
    call.PDFiumExt_Init();
    this.out = call.malloc(SCRATCH_BYTES);
    this.#bytes = new Uint8Array(call.memory.buffer);
    this.#view = new DataView(call.memory.buffer);
  }

  static start(): Promise<Engine> {
    Engine.#started ??= init({}).then(({ pdfium }) => new Engine(pdfium.wasmExports as Engine['call']));
    return Engine.#started;
  }

  /** Growing the memory empties every view of it. */
  get #memory(): DataView {
    if (this.#bytes.length === 0) {
      this.#bytes = new Uint8Array(this.call.memory.buffer);
      this.#view = new DataView(this.call.memory.buffer);
    }
    return this.#view;
  }

  float(index: number): number {
    return this.#memory.getFloat32(this.out + index * 4, true);
  }

  double(index: number): number {
    return this.#memory.getFloat64(this.out + index * 8, true);
  }

  integer(index: number): number {
    return this.#memory.getInt32(this.out + index * 4, true);
  }

  /** The address of the nth four bytes of `out`. */
  slot(index: number): number {
    return this.out + index * 4;
  }

  /** Copies bytes in, with a zero after them. The caller frees them. */
  put(bytes: Uint8Array): number {
    const address = this.call.malloc(bytes.length + 1);
    const target = new Uint8Array(this.#memory.buffer, address, bytes.length + 1);
    target.set(bytes);
    target[bytes.length] = 0;
    return address;
  }

  take(address: number, length: number): Buffer {
    return Buffer.from(new Uint8Array(this.#memory.buffer, address, length));
  }

  withString<T>(text: string, use: (address: number) => T): T {
    const address = this.put(Buffer.from(text));
    const result = use(address);
    this.call.free(address);
    return result;
  }

  /** Calls a function that says how much room it needs, and then again to fill that. */
  bytes(fill: (address: number, room: number) => number): Buffer {
    const length = fill(0, 0);
    if (length <= 0) return Buffer.alloc(0);
    const address = this.call.malloc(length);
    fill(address, length);
    const bytes = this.take(address, length);
    this.call.free(address);
    return bytes;
  }

  text(fill: (address: number, room: number) => number, encoding: 'utf16le' | 'utf8' = 'utf16le'): string {
    return this.bytes(fill).toString(encoding).replace(/\0+$/, '');
  }
}

/** What `get` gives for each index below `count`. */
export const listOf = <T>(count: number, get: (index: number) => T): T[] =>
  Array.from({ length: Math.max(0, count) }, (_, index) => get(index));
