import type { Progress } from '../../core/index.js';
import { SitesiftError } from '../../core/index.js';
import { createElement, type ElementNode, find, named, readableText } from '../../dom/index.js';
import { embeddedAddress, leavePictures } from '../media/embedded.js';
import type { Reading } from '../sites/reading.js';
import { contentToMarkdown } from '../sites/write.js';
import type { Job, Report } from './job.js';

/** What a format's reader makes of a file: its metadata, and its content as the HTML that it stands for. */
export type Draft = Reading & { element: ElementNode };

const QUIET_MS = 1000;
/** Stands in for finished Markdown until the converter has run. */
const MARKER = '\u{f22a0}';

/** Programs fill the title in with the name of a file, or with their own. */
const NO_TITLE =
  /^(?:untitled.*|microsoft \w+ - .*|(?:powerpoint )?presentation\d*|.*\.(?:docx?|xlsx?|pptx?|dvi|tex|pdf|odt|indd|qxd|ps|html?)|about:blank)$/i;

/** One file being read: what was asked for, and the way back to whoever asked. */
export class Work {
  readonly name: string;
  readonly options: Job['options'];
  readonly #pictures = new Map<string, Uint8Array>();
  readonly #written: string[] = [];
  #reportedAt = Date.now();

  constructor(
    { name, options }: Pick<Job, 'name' | 'options'>,
    private readonly report: (report: Report) => void,
  ) {
    this.name = name;
    this.options = options;
  }

  /** Says that the work goes on. Work that does not is stopped. */
  advance(progress?: Progress): void {
    if (!progress && Date.now() - this.#reportedAt < QUIET_MS) return;
    this.#reportedAt = Date.now();
    this.report({ progress });
  }

  warn(warning: string): void {
    this.report({ warning });
  }

  /** The address to write for a picture that the file holds. */
  readonly keepPicture = (bytes: Uint8Array): string => {
    const address = embeddedAddress(bytes);
    this.#pictures.set(address, bytes);
    return address;
  };

  /** A block that comes out as this Markdown. It must not be put inside another. */
  asWritten(markdown: string): ElementNode {
    return createElement('p', {}, [MARKER + (this.#written.push(markdown) - 1)]);
  }

  async finish({ element, ...rest }: Draft): Promise<Reading> {
    const { url, images, links } = this.options;
    const heading = find(element, named('h1'));
    const title = rest.title?.replace(NO_TITLE, '') || (heading && readableText(heading));
    const written = contentToMarkdown({ element }, { url, images, links });
    const markdown = written.replace(
      new RegExp(`^${MARKER}(\\d+)$`, 'gmu'),
      (_all, index) => this.#written[index] ?? '',
    );
    if (!markdown.trim()) throw new SitesiftError('NO_CONTENT', `${this.name} holds no text that can be read.`);
    await leavePictures(new Map([...this.#pictures].filter(([address]) => markdown.includes(address))));
    return { ...rest, title, markdown, hasOwnTitle: true };
  }
}
