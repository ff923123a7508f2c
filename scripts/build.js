// Bundles src/ into dist/. Opening hundreds of small modules would cost more than converting a page.
import { copyFileSync, readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { basename, join } from 'node:path';
import { build } from 'esbuild';
import { buildCli } from './build-cli.js';

// What the source imports from devDependencies is bundled, so users install only the part of it that is used.
// Dependencies stay in node_modules and load on first use, apart from these, which every command loads.
const BUNDLED = ['entities', 'zod'];

const { dependencies } = JSON.parse(readFileSync('package.json', 'utf8'));
const sources = readdirSync('src', { recursive: true }).map((path) => join('src', path));
// Each file directly in src/ is an entry point, and so is each *.worker.ts. All land directly in dist/.
const entries = sources.filter((path) => /^src[\\/][^\\/]+(?<!\.d)\.ts$|\.worker\.ts$/.test(path));

function licenceNotices(inputs) {
  const folders = new Set(inputs.flatMap((path) => path.match(/^.*node_modules\/(@[^/]+\/)?[^/]+/)?.[0] ?? []));
  const notices = [...folders].sort().map((folder) => {
    const files = readdirSync(folder).filter((name) => /^licen[cs]e/i.test(name));
    const { name, license } = JSON.parse(readFileSync(join(folder, 'package.json'), 'utf8'));
    return `# ${name} (${license})\n\n${files.map((file) => readFileSync(join(folder, file), 'utf8')).join('\n')}`;
  });
  return notices.join('\n\n');
}

// In the CLI's one script it would slow every start, so it is a file of its own that both builds load.
const apart = {
  name: 'apart',
  setup: (bundle) =>
    bundle.onResolve({ filter: /^@asciidoctor\/core$/ }, () => ({ path: './asciidoctor.js', external: true })),
};

/** zod brings its messages in fifty languages, and the CLI reads its whole bundle at each start. */
const englishOnly = {
  name: 'english-only',
  setup: (plugin) =>
    plugin.onLoad({ filter: /zod.v4.locales.index\.js$/ }, () => ({
      contents: "export { default as en } from './en.js';",
    })),
};

const shared = {
  plugins: [apart, englishOnly],
  bundle: true,
  platform: 'node',
  mainFields: ['module', 'main'],
  target: 'node20.19',
  external: Object.keys(dependencies).filter((name) => !BUNDLED.includes(name)),
  metafile: true,
  logLevel: 'warning',
};

rmSync('dist', { recursive: true, force: true });
const { metafile } = await build({
  ...shared,
  entryPoints: Object.fromEntries(
    entries.map((path) => [basename(path, '.ts'), path]).filter(([name]) => name !== 'cli'),
  ),
  outdir: 'dist',
  splitting: true,
  sourcemap: true,
  format: 'esm',
  // Bundled CommonJS needs `require`. This form imports nothing, so pure chunks still load in a browser.
  banner: { js: "const require = globalThis.process?.getBuiltinModule?.('module').createRequire(import.meta.url);" },
});
// Loaded on first use by code that cannot wait for an import.
const phones = await build({
  ...shared,
  entryPoints: ['libphonenumber-js/max'],
  outfile: 'dist/phones.cjs',
  format: 'cjs',
});
// A map keeps the text of our own code. That of packages and of the model would treble its size.
for (const name of readdirSync('dist').filter((one) => one.endsWith('.map'))) {
  const map = JSON.parse(readFileSync(join('dist', name), 'utf8'));
  map.sourcesContent = map.sources.map((path, index) =>
    /^\.\.\/src\/.*\.ts$/.test(path) ? map.sourcesContent[index] : null,
  );
  writeFileSync(join('dist', name), JSON.stringify(map));
}
// The bundled PDFium looks for this beside itself. The rest of its package is larger than what is used.
copyFileSync('node_modules/@embedpdf/pdfium/dist/pdfium.wasm', 'dist/pdfium.wasm');
const asciidoctor = await build({
  ...shared,
  plugins: [],
  entryPoints: { asciidoctor: '@asciidoctor/core' },
  outdir: 'dist',
  format: 'esm',
  minify: true,
  keepNames: true,
});
const { inputs } = await buildCli(shared);
writeFileSync(
  'dist/THIRD-PARTY-NOTICES.txt',
  licenceNotices(
    Object.keys({ ...metafile.inputs, ...asciidoctor.metafile.inputs, ...phones.metafile.inputs, ...inputs }),
  ),
);
