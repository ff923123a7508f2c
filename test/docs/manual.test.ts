import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { expect, test } from 'vitest';
import { labelOf, parseArguments } from '../../src/cli/command.js';
import { COMMANDS } from '../../src/cli/commands.js';
import { route } from '../../src/cli/route.js';
import { fieldsOf, parseField } from '../../src/operations/index.js';
import { sitesift } from '../support/cli.js';
import { libraryReference } from './library-reference.js';
import { cliReference } from './reference.js';

const ROOT = fileURLToPath(new URL('../..', import.meta.url));
const filesIn = (folder, ending) =>
  readdirSync(join(ROOT, folder), { recursive: true, encoding: 'utf8' })
    .filter((path) => path.endsWith(ending))
    .map((path) => join(folder, path));
const read = (path) => readFileSync(join(ROOT, path), 'utf8');

const PAGES = ['README.md', 'CONTRIBUTING.md', 'SECURITY.md', ...filesIn('docs', '.md'), ...filesIn('skills', '.md')];
const FENCE = /^(`{3,})(\w*)\n(.*?)^\1$/gms;
const proseOf = (page) => read(page).replace(FENCE, '');

/** The arguments of each `sitesift` command in a page's shell blocks. */
function commandsIn(page) {
  const blocks = [...read(page).matchAll(FENCE)].filter(([, , language]) => /^(sh|console)$/.test(language));
  const lines = blocks.flatMap(([, , , code]) => code.replaceAll('\\\n', ' ').split('\n'));
  return lines.flatMap((line) => {
    const words = /^(?:\$ )?(?:.*\| |\w+=\S+ )*sitesift (.*)/.exec(line)?.[1]?.match(/"[^"]*"|'[^']*'|\S+/g);
    const end = words?.findIndex((word) => /^([#|&]+|2?>+)$/.test(word));
    return words ? [words.slice(0, end < 0 ? undefined : end).map((word) => word.replace(/^["']|["']$/g, ''))] : [];
  });
}

test('the command reference is current; `npm test -- test/docs -u` writes it', async () => {
  await expect(await cliReference()).toMatchFileSnapshot(join(ROOT, 'docs/cli.md'));
});

test("the library's reference is current, and names every export", async () => {
  const page = await libraryReference(read('docs/library.md'));
  await expect(page).toMatchFileSnapshot(join(ROOT, 'docs/library.md'));
  const names = Object.keys(await import('../../src/index.js'));
  expect(names.filter((name) => !new RegExp(`\`(new )?${name}\\b`).test(page.split('\n## Options\n')[0]))).toEqual([]);
});

test('every command in the manual has flags and values that exist', async () => {
  const commands = PAGES.flatMap(commandsIn).filter((args) => !args.includes('--help'));
  expect(commands.length).toBeGreaterThan(50);
  for (const args of commands) {
    const { name, rest } = route(args, COMMANDS);
    const { operation } = await COMMANDS[name]();
    const parse = () => {
      const { values } = parseArguments(name, operation, rest);
      for (const field of fieldsOf(operation))
        if (values.has(field.name)) parseField(field, values.get(field.name), labelOf(field));
    };
    expect.soft(parse, `sitesift ${args.join(' ')}`).not.toThrow();
  }
});

test("the README's example prints what it shows", async () => {
  const [, command, shown] = /^````console\n\$ npm start -- (.*?)\n(.*?)^````$/ms.exec(read('README.md'));
  expect(await sitesift(command.split(' '), { cwd: ROOT })).toEqual({ stdout: shown, stderr: '', code: 0 });
});

test('every link between pages leads to a file and a heading', () => {
  const slug = (heading) =>
    heading
      .toLowerCase()
      .replace(/[^\w -]/g, '')
      .replaceAll(' ', '-');
  const anchorsOf = (page) => [...proseOf(page).matchAll(/^#+ (.*)/gm)].map(([, heading]) => slug(heading));
  const dead = PAGES.flatMap((page) =>
    [
      ...proseOf(page)
        .replace(/`.*?`/g, '')
        .matchAll(/\]\((?!\w+:)([^)#]*)(?:#([^)]*))?\)/g),
    ]
      .filter(([, path, anchor]) => {
        const target = path ? join(dirname(page), path) : page;
        return !existsSync(join(ROOT, target)) || (anchor && !anchorsOf(target).includes(anchor));
      })
      .map(([link]) => `${page}: ${link}`),
  );
  expect(dead).toEqual([]);
});

test('the README lists every page of the manual', () => {
  expect(filesIn('docs', '.md').filter((page) => !read('README.md').includes(`](${page})`))).toEqual([]);
});

test('every error code is documented', () => {
  const manual = PAGES.map(read).join('\n');
  const codes = [...read('src/core/error-codes.ts').matchAll(/'(\w+)'/g)].map(([, code]) => code);
  expect(codes).toContain('TIMEOUT');
  expect([...codes].filter((code) => !manual.includes(`\`${code}\``))).toEqual([]);
});
