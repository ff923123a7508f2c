import { closesFence, fenceOpenedBy } from '../../core/index.js';
import { webUrl } from '../site.js';

export interface LlmsFullPage {
  /** As the file names it, which may be the page's Markdown twin. */
  url?: string;
  title?: string;
  markdown: string;
}

/** Where a page starts, and how many lines its header takes. */
interface Header {
  length: number;
  location?: string;
  title?: string;
  /** The header held the page's heading, which goes back above the body. */
  hasHeading?: boolean;
}

type Form = (lines: string[], at: number) => Header | undefined;

const MAX_FRONT_MATTER_LINES = 40;
const SOURCE = /^(?:\*\*)?(?:source|url|source url)(?::\*\*|\*\*:|:)\s*<?((?:https?:\/)?\/[^\s>]*)>?\s*$/i;
const NEXT_PART = /\[Next Page\]\((\S+)\)\s*$/i;

/** `===/path===` */
const separatorLine: Form = (lines, at) => {
  const location = /^={3,} ?((?:https?:\/)?\/\S{0,2000}?) ?={3,200}\s*$/.exec(lines[at] ?? '')?.[1];
  return location ? { length: 1, location } : undefined;
};

/** `# Title`, then `Source: <url>` */
const headingAndSource: Form = (lines, at) => {
  const title = /^# +(.+)/.exec(lines[at] ?? '')?.[1]?.trim();
  const length = lines[at + 1]?.trim() ? 2 : 3;
  const location = title && SOURCE.exec(lines[at + length - 1] ?? '')?.[1];
  return location ? { length, location, title, hasHeading: true } : undefined;
};

/** Front matter with a `url`, or at least a `title`. */
const frontMatter: Form = (lines, at) => {
  if (lines[at]?.trimEnd() !== '---' || !/^[\w-]+:/.test(lines[at + 1] ?? '')) return undefined;
  const following = lines.slice(at + 1, at + MAX_FRONT_MATTER_LINES);
  const end = following.findIndex((line) => line.trimEnd() === '---');
  const yaml = following.slice(0, Math.max(end, 0)).join('\n');
  const value = (key: string): string | undefined =>
    new RegExp(`^${key}: *(?:[>|]-?\\n +|\\n +html: *)?(["']?)(.+)\\1 *$`, 'm').exec(yaml)?.[2];
  const [location, title] = [value('(?:url|source|source_url)'), value('title')];
  return location || title ? { length: end + 2, location, title } : undefined;
};

/** A top heading alone, which names no URL. */
const heading: Form = (lines, at) => (/^# +\S/.test(lines[at] ?? '') ? { length: 0 } : undefined);

/** Which lines lie in a code block, where a page may quote any of these headers. A block that never closes is none. */
function codeLines(lines: string[]): boolean[] {
  const isCode = lines.map(() => false);
  let open: { fence: string; at: number } | undefined;
  lines.forEach((line, at) => {
    if (open && closesFence(line, open.fence)) {
      isCode.fill(true, open.at, at);
      open = undefined;
      return;
    }
    const fence = fenceOpenedBy(line);
    if (fence?.startsWith(open?.fence ?? '')) open = { fence, at };
  });
  return isCode;
}

function toPage(header: Header, body: string[], base: string): LlmsFullPage {
  while (/^(-{3,}|<\/?page>)?$/.test(body.at(-1)?.trim() ?? 'end')) body.pop();
  const text = body.join('\n').replace(/^\s*\n/, '');
  const markdown = `${header.hasHeading ? `# ${header.title}\n\n${text}`.trimEnd() : text}\n`;
  const title = header.title ?? /^# +(.+)/m.exec(markdown)?.[1]?.trim();
  return { url: header.location && webUrl(header.location, base), title, markdown };
}

/** Splits an llms-full.txt, which has no standard, into pages. `next` is the file's following part, if it has one. */
export function parseLlmsFull(text: string, url: string): { pages: LlmsFullPage[]; next?: string } {
  const link = NEXT_PART.exec(text.slice(-2000));
  const next = link?.[1]?.includes('llms-full') ? webUrl(link[1], url) : undefined;
  const lines = (next && link ? text.slice(0, -link[0].length) : text).replace(/^\ufeff/, '').split(/\r\n?|\n/);
  const isCode = codeLines(lines);
  const startsOf = (form: Form) =>
    lines.flatMap((_, at) => {
      const header = isCode[at] ? undefined : form(lines, at);
      return header ? { at, header } : [];
    });

  const forms = [separatorLine, headingAndSource, frontMatter, heading].map(startsOf);
  const located = (starts: { header: Header }[]): number => starts.filter(({ header }) => header.location).length;
  const starts = forms.filter((found) => found.length > 0).sort((a, b) => located(b) - located(a))[0] ?? [];
  const pages = starts.map(({ at, header }, index) =>
    toPage(header, lines.slice(at + header.length, starts[index + 1]?.at), url),
  );
  return { pages, next };
}
