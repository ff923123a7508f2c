import type { HttpResponse } from '../../net/index.js';

export interface Entry extends HttpResponse {
  storedAt: number;
  freshUntil: number;
  /** The `Accept` header that this answers, when another might get another answer. */
  accept?: string;
}

/** One line of JSON, then the body. */
export const encodeEntry = ({ body, ...head }: Entry): Uint8Array =>
  Buffer.concat([Buffer.from(`${JSON.stringify(head)}\n`), body]);

export function decodeEntry(data: Buffer): Entry {
  const end = data.indexOf('\n');
  return { ...JSON.parse(data.toString('utf8', 0, end)), body: data.subarray(end + 1) };
}
