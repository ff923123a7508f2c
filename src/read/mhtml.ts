import { isWebUrl, SitesiftError, tryParseUrl } from '../core/index.js';

const HEAD_BYTES = 8192;
const BLANK_LINE = /\r?\n\r?\n/;

/** The headers of a MIME message or part, each on one line, and what follows them. */
function split(text: string): { header(name: string): string | undefined; body: string } {
  const { index = text.length, 0: blank = '' } = BLANK_LINE.exec(text) ?? {};
  const head = text.slice(0, index).replace(/\r?\n[ \t]+/g, ' ');
  return {
    header: (name) => new RegExp(`^${name}:(.*)`, 'im').exec(head)?.[1]?.trim(),
    body: text.slice(index + blank.length),
  };
}

function decode(body: string, encoding = ''): Buffer {
  if (/^base64/i.test(encoding)) return Buffer.from(body, 'base64');
  const unquote = (_all: string, hex?: string): string => (hex ? String.fromCharCode(Number.parseInt(hex, 16)) : '');
  return Buffer.from(/^quoted/i.test(encoding) ? body.replace(/=(?:([\da-f]{2})|\r?\n)/gi, unquote) : body, 'latin1');
}

/** Chrome moves each `<style>` into a part of its own, and has its own name for a shadow root. */
function restore(page: Buffer, parts: string[]): Buffer {
  const styles = new Map(
    parts.map(split).flatMap(({ header, body }) => {
      const address = header('content-location') ?? '';
      return address.startsWith('cid:css-') ? [[address, decode(body, header('content-transfer-encoding'))]] : [];
    }),
  );
  const html = page
    .toString('latin1')
    .replaceAll('<template shadowmode=', '<template shadowrootmode=')
    .replace(/<link rel="stylesheet" type="text\/css" href="(cid:[^"]+)"[^<>]*>/g, (link, address) =>
      styles.has(address)
        ? `<style>${styles
            .get(address)
            ?.toString('latin1')
            .replace(/^@charset.*/, '')
            .replaceAll('</', '<\\/')}</style>`
        : link,
    );
  return Buffer.from(html, 'latin1');
}

/** The page in a web archive, as Chrome, Edge and Word save one. Gives nothing for other bytes. */
export function pageInMhtml(
  bytes: Uint8Array,
  name: string,
): { bytes: Uint8Array; contentType: string; url?: string } | undefined {
  const all = Buffer.from(bytes.buffer, bytes.byteOffset, bytes.length);
  const start = all.toString('latin1', 0, HEAD_BYTES).replace(/^\xef\xbb\xbf/, '');
  if (!/^[\w-]+:/.test(start)) return undefined;
  const { header } = split(start);
  const type = header('content-type') ?? '';
  const boundary = /^multipart\/related.*boundary=(?:"([^"]+)"|([^\s;]+))/i.exec(type)?.slice(1).join('');
  if (!header('mime-version') || !(boundary || /^text\/html/i.test(type))) return undefined;

  const text = all.toString('latin1');
  const parts = boundary ? text.split(`--${boundary}`).slice(1) : [text];
  const index = parts.findIndex((part) =>
    /^(?:text\/html|application\/xhtml)/i.test(split(part).header('content-type') ?? ''),
  );
  if (index < 0 || (boundary && index === parts.length - 1))
    throw new SitesiftError('UNREADABLE_FILE', `${name} is a web archive without a whole page in it.`);
  const page = split(parts[index] as string);
  const url = tryParseUrl(page.header('content-location') ?? '');
  return {
    bytes: restore(decode(page.body, page.header('content-transfer-encoding')), parts),
    contentType: page.header('content-type') as string,
    url: url && isWebUrl(url) ? url.href : undefined,
  };
}
