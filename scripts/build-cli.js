// Builds the CLI as one script with its bytecode, for launcher.js: Node 20 cannot keep the bytecode of ES modules.
import { execFileSync } from 'node:child_process';
import { chmodSync, copyFileSync, writeFileSync } from 'node:fs';
import { resolve } from 'node:path';
import { tokenizer, tokTypes } from 'acorn';
import { build } from 'esbuild';

const SAMPLE = `<!doctype html><title>Tides</title><meta name="author" content="Ada"><nav><a href="/">Home</a></nav>
  <main><h1>Tides</h1><p>The <b>moon</b> &amp; <a href="/sun">sun</a> pull.<img src="a.png" alt="A"><ul><li>One</ul>
  <pre><code>tide()</code></pre><table><tr><th>A<th>B<tr><td>1<td>2</table></main><script>0</script>`;

// V8 compiles a function when it is first called, so the bytecode is taken after a page has been read.
const WARM_UP = `
  process.argv = ['node', 'sitesift', '-'];
  const { script } = await import('./dist/cli.js');
  process.on('exit', () => process.getBuiltinModule('fs').writeFileSync('dist/cli.bytecode', script.createCachedData()));`;

/** A script that came from bytecode cannot use `import()`, so the launcher lends it its own. */
function withLentImport(code) {
  let result = '';
  let done = 0;
  for (const { type, start, end } of tokenizer(code, { ecmaVersion: 'latest' })) {
    if (type !== tokTypes._import || code[end] !== '(' || code[start - 1] === '.') continue;
    result += `${code.slice(done, start)}__import`;
    done = end;
  }
  return result + code.slice(done);
}

/** esbuild escapes strings but not patterns, and one wide character makes the whole script slower to read. */
const toAscii = (code) =>
  code.replace(/[^\0-\x7f]/g, (unit) => `\\u${unit.charCodeAt(0).toString(16).padStart(4, '0')}`);

/** Takes the esbuild options that all bundles share. Returns esbuild's metafile. */
export async function buildCli(shared) {
  const { outputFiles, metafile } = await build({
    ...shared,
    entryPoints: ['src/cli.ts'],
    format: 'cjs',
    define: { 'import.meta.url': '__url' },
    minifyWhitespace: true,
    write: false,
  });
  const code = toAscii(withLentImport(outputFiles[0].text));
  writeFileSync('dist/cli.bundle.js', `(function (require, __import, __url) {'use strict';${code}\n})`);
  copyFileSync('scripts/launcher.js', 'dist/cli.js');
  chmodSync('dist/cli.js', 0o755);
  const env = { SITESIFT_HOME: resolve('.cache/build-home') };
  execFileSync(process.execPath, ['--input-type=module', '-e', WARM_UP], { input: SAMPLE, env });
  return metafile;
}
