import { extname } from 'node:path';
import { usageError } from '../core/index.js';

/** Files that other programs would refuse to open if they held plain text. */
export const DOCUMENT_ENDING = /^\.(pdf|docx?|xls|od[st]|epub|zip)$/i;

export function refuseDocumentEnding(path: string, endings: string): void {
  if (DOCUMENT_ENDING.test(extname(path)))
    throw usageError(`Cannot write a ${extname(path)} file. End the name in ${endings}.`);
}

export const isToFile = (output: string | undefined): output is string => output !== undefined && output !== '-';

/** Tells why a result is not in the file that was named, if it is not. */
export const whyBeside = (named: string, written: string): string | undefined =>
  named === written
    ? undefined
    : `Since pages failed, ${named} was left as it was. The partial result is in ${written}.`;
