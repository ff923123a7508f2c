#!/usr/bin/env node
// Becomes dist/cli.js. Compiling the CLI takes longer than converting a page, so the build stores V8's bytecode for it.
// Another version of Node turns that down, and compiles as usual.
const { existsSync, readFileSync } = process.getBuiltinModule('fs');
const { createRequire } = process.getBuiltinModule('module');
const { Script } = process.getBuiltinModule('vm');

const [source, bytecode] = ['cli.bundle.js', 'cli.bytecode'].map((name) => new URL(name, import.meta.url));
export const script = new Script(readFileSync(source, 'utf8'), {
  filename: source.href,
  cachedData: existsSync(bytecode) ? readFileSync(bytecode) : undefined,
});
script.runInThisContext()(createRequire(import.meta.url), (name, options) => import(name, options), import.meta.url);
