import { formatBytes, messageOf, tryParseUrl, usageError } from '../core/index.js';
import { safeFileName } from '../store/index.js';
import { describeWarnings, saveOutput } from './answer.js';
import { ADDS_FILES, type Tool, text } from './tool.js';

// Model APIs refuse larger pictures, and some clients take no result over a megabyte.
const MOST_PIXELS = 8000;
const MOST_BYTES = 750 * 1024;

export const screenshot: Tool = {
  title: 'Take a screenshot',
  description: 'See how a page looks in a browser. Returns a PNG and the path of its file. For its text, use read.',
  annotations: { ...ADDS_FILES, idempotentHint: false },
  operation: 'read',
  own: {
    url: text('The page'),
    fullPage: { type: 'boolean', description: 'The whole page, not only its first screen' },
  },
  shows: ['waitFor'],
  required: ['url'],

  async run({ fullPage, ...args }, { service, signal }) {
    if (typeof args.url !== 'string') throw usageError('Pass one `url`.');
    const call = { args, fixed: { viewport: String(fullPage) !== 'true' }, wantsPicture: true };
    const { document, warnings, picture = [] } = await service.read(call, signal);
    const png = Buffer.from(picture);
    const [width, height] = [png.readUInt32BE(16), png.readUInt32BE(20)];
    const isShown = Math.max(width, height) <= MOST_PIXELS && png.length <= MOST_BYTES;
    const whereabouts = await saveOutput(safeFileName(tryParseUrl(document.url)?.host ?? ''), 'png', png).then(
      (path) => `Saved to ${path}`,
      (error) => (isShown ? `Not saved: ${messageOf(error)}` : Promise.reject(error)),
    );
    const facts = `${document.url}, ${width} x ${height} pixels, ${formatBytes(png.length)}${isShown ? '' : ': too large to show here'}.`;
    const image = { type: 'image' as const, mimeType: 'image/png', data: png.toString('base64') };
    const remarks = [facts, whereabouts, ...describeWarnings(warnings)].join('\n');
    return { content: [{ type: 'text', text: remarks }, ...(isShown ? [image] : [])] };
  },
};
