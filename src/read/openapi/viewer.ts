import { tryParseUrl } from '../../core/index.js';
import { type ElementNode, textContent, walk } from '../../dom/index.js';
import { isApiDescription } from './marks.js';

export type Fetch = (url: string) => Promise<{ url: string; text: string } | undefined>;
/** `url` is absent for one that is written into the page or its script. */
type Found = { url?: string; text: string };

const ATTRIBUTES = ['spec-url', 'apidescriptionurl', 'data-url'];
const VIEWER = /^(?:redoc|rapi-doc|elements-api)$/;
const STARTS = /SwaggerUI\w*\s*\(|Redoc\.init\(|__redoc_state|createApiReference\(|configObject\s*=/;
const CONFIG = /\bconfigUrl["']?\s*:\s*["']([^"'\s]+)/;
const ADDRESS = /(?:\burl["']?\s*[:=]|Redoc\.init\()\s*["'`]([^"'`\s]+)["'`]/g;
const WRITTEN_IN = /(?:"swaggerDoc"|\bspec"?|"data")\s*[:=]\s*(?=\{\s*")/g;
const MOST_DESCRIPTIONS = 20;

/** The JSON object that starts a text. */
function objectAt(text: string): string {
  let depth = 0;
  for (const { 0: token, index } of text.matchAll(/"[^"\\]*(?:\\.[^"\\]*)*"|[{}]/g)) {
    depth += Number(token === '{') - Number(token === '}');
    if (depth === 0) return text.slice(0, index + 1);
  }
  return '';
}

/** The descriptions that a page of Swagger UI, Redoc, RapiDoc, Elements or Scalar shows. No script is run. */
export async function findDescriptions(tree: ElementNode, url: string, fetch: Fetch): Promise<Found[]> {
  const [scripts, sources, addresses] = [[], [], []] as [string[], string[], string[]];
  walk(tree, (element) => {
    const { name, attributes } = element;
    if (VIEWER.test(name) || attributes.id === 'api-reference')
      addresses.push(...ATTRIBUTES.flatMap((key) => attributes[key] ?? []));
    if (name !== 'script') return;
    if (/swagger-(?:initializer|ui-init)|^(?:\.\/)?index\.js$/.test(attributes.src ?? ''))
      sources.push(attributes.src ?? '');
    scripts.push(textContent(element));
  });
  const get = async (address: string) => {
    const href = tryParseUrl(address, url || undefined)?.href;
    return href && /^https?:/.test(href) ? fetch(href) : undefined;
  };
  for (const source of sources) scripts.push((await get(source))?.text ?? '');
  for (const script of scripts.filter((one) => STARTS.test(one))) {
    for (const { 0: key, index } of [...script.matchAll(WRITTEN_IN)].slice(0, 5)) {
      const text = objectAt(script.slice(index + key.length));
      if (isApiDescription(text)) return [{ text }];
    }
    // Where there are such settings, the script's own address is the sample that Swagger UI ships with.
    const config = CONFIG.exec(script)?.[1];
    const settings = config ? ((await get(config))?.text ?? '') : script;
    addresses.push(...Array.from(settings.matchAll(ADDRESS), ([, address = '']) => address.replaceAll('\\/', '/')));
  }
  const found: Found[] = [];
  for (const address of [...new Set(addresses)].slice(0, MOST_DESCRIPTIONS)) {
    const file = await get(address);
    if (file && isApiDescription(file.text)) found.push(file);
  }
  return found;
}
