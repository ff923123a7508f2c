// Golden pages: fixtures/pages/NAME.html, with its expected Markdown in NAME.md and its metadata in NAME.json.
// A first line such as <!-- {"url": "https://site.example/", "full": true} --> gives the options of the conversion.
import { readdirSync, readFileSync } from 'node:fs';
import { fileURLToPath } from 'node:url';

const FOLDER = new URL('../fixtures/pages/', import.meta.url);

export const goldenPath = (file) => fileURLToPath(new URL(file, FOLDER));
export const goldenFiles = () => readdirSync(FOLDER).sort();

/** What `convert` makes of a page, by the ending of the file that should hold it. */
export function goldenResults(name, convert) {
  const html = readFileSync(goldenPath(`${name}.html`), 'utf8');
  const [line = '', options = '{}'] = /^<!-- (\{.*\}) -->\n/.exec(html) ?? [];
  const { markdown, metadata, quality } = convert(html.slice(line.length), {
    url: 'https://site.example/page',
    ...JSON.parse(options),
  });
  return { md: `${markdown}\n`, json: `${JSON.stringify({ ...metadata, quality }, null, 2)}\n` };
}
