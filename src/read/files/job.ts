import type { ErrorCode, Progress } from '../../core/index.js';
import type { Reading } from '../sites/reading.js';

/** The most memory that reading one file may take. */
export const MAX_MEGABYTES = 2048;

export type FileFormat = 'pdf' | 'picture' | 'office' | 'epub';

/** How a PDF, a picture or an Office file is read. */
export interface FileOptions {
  /** The pages of a PDF to read, such as `1,3-7`. */
  pages?: string;
  /** Write `<!-- page 3 -->` before each page of a PDF. */
  pageMarkers?: boolean;
  /** Opens an encrypted PDF. */
  password?: string;
  /** Read scanned pages and pictures by OCR. */
  ocr?: boolean;
  /** The language of a transcript or a scan, such as `de`. */
  language?: string;
  /** Put the file's own pictures in the Markdown, for a media folder to take. */
  media?: boolean;
  maxBytes?: number;
}

export interface Job {
  format: FileFormat;
  bytes: Uint8Array;
  name: string;
  options: FileOptions & { url?: string; full?: boolean; images?: boolean; links?: boolean };
}

/** What the process that reads a file says. Every report shows that it is alive. */
export interface Report {
  progress?: Progress;
  warning?: string;
  reading?: Reading;
  error?: { code: ErrorCode; message: string };
}
