import { readFile } from 'node:fs/promises';
import { createRequire } from 'node:module';
import { Hono } from 'hono';

/** Only our own scripts run. The rendering, a frame without scripts, inherits this too. */
const POLICY =
  "default-src 'none'; script-src 'self'; connect-src 'self'; style-src 'self' 'unsafe-inline'; img-src https: http: data:; base-uri 'none'; form-action 'none'; frame-ancestors 'none'";

const own = (name: string) => () => new URL(`../public/${name}`, import.meta.url);
const FILES: Record<string, [type: string, locate: () => URL | string]> = {
  '/': ['text/html', own('index.html')],
  '/assets/page.css': ['text/css', own('page.css')],
  '/assets/page.js': ['text/javascript', own('page.js')],
  '/assets/rendering.js': ['text/javascript', own('rendering.js')],
  '/assets/words.js': ['text/javascript', own('words.js')],
  '/assets/markdown-it.js': ['text/javascript', () => createRequire(import.meta.url).resolve('markdown-it/browser')],
};

/** The page at `/`, served as it is written. */
export function pageRoutes(): Hono {
  const routes = new Hono();
  for (const [path, [type, locate]] of Object.entries(FILES)) {
    const headers = { 'content-type': `${type}; charset=utf-8`, 'content-security-policy': POLICY };
    routes.get(path, async (c) => c.body(await readFile(locate(), 'utf8'), 200, headers));
  }
  return routes;
}
