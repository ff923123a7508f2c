#!/usr/bin/env node
// Becomes dist/cli.js. Compiling the CLI takes longer than converting a page, so the build stores V8's bytecode for it.
// Another version of Node turns that down, and compiles as usual.
const { existsSync, readFileSync } = process.getBuiltinModule('fs');
const { createRequire } = process.getBuiltinModule('module');
const { Script } = process.getBuiltinModule('vm');

const [source, bytecode] = ['cli.bundle.js', 'cli.bytecode'].map((name) => new URL(name, import.meta.url));
export const script = new Script(readFileSync(source, 'latin1'), {
  filename: source.href,
  cachedData: existsSync(bytecode) ? readFileSync(bytecode) : undefined,
});

// These take a tenth of the start-up to load, and reading a file uses none of them.
const SELDOM_USED = /^node:(child_process|crypto|dns|http|zlib)$/;
const require = createRequire(import.meta.url);
const onFirstUse = (name) =>
  new Proxy({}, { get: (_, key) => require(name)[key], ownKeys: () => Object.keys(require(name)) });
const requireLazily = (name) => (SELDOM_USED.test(name) ? onFirstUse(name) : require(name));

script.runInThisContext()(requireLazily, (name, options) => import(name, options), import.meta.url);
