import { runInNewContext } from 'node:vm';
import { build } from 'esbuild';
import { expect, test } from 'vitest';

test('sitesift/convert bundles for a browser, and runs with nothing of Node', async () => {
  // Bundling for a browser fails on any import of a Node module.
  const { outputFiles } = await build({
    stdin: { contents: "export * from 'sitesift/convert'", resolveDir: process.cwd() },
    bundle: true,
    platform: 'browser',
    format: 'iife',
    globalName: 'sitesift',
    write: false,
    logLevel: 'silent',
  });
  const html = '<h1>Tides</h1><p>See <a href="a">this</a> &amp; that.<h2>Moon</h2><p>It pulls.';
  const call = "sitesift.convert(html, { url: 'https://example.com/', chunks: true })";
  const webGlobals = { URL, URLSearchParams, TextDecoder, TextEncoder, atob };
  const document = runInNewContext(`${outputFiles[0].text}; ${call}`, { html, ...webGlobals });

  expect(document.markdown).toBe('# Tides\n\nSee [this](https://example.com/a) & that.\n\n## Moon\n\nIt pulls.');
  expect(document.chunks.map(({ slug }) => slug).join()).toBe('tides,moon');
});
