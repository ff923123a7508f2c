import { type Declaration, isDocumented, writeDeclaration } from '../../declarations/index.js';
import { fencedCode } from '../../markdown/index.js';
import { bodyOf, type Directive, type WriteDirective } from './directive.js';
import { readDocstring } from './docstring.js';
import type { SphinxPage } from './sphinx.js';
import { code, heading, item, joinBlocks, list } from './write.js';

const UNBUILT = 'Text that the build takes from the code is missing';

/** Headings inside the description of an object stand below its own. */
function below(page: SphinxPage, owner: string, write: () => string): string {
  const outer = { level: page.level, owner: page.owner };
  Object.assign(page, { level: page.level + 1, owner });
  const markdown = write();
  Object.assign(page, outer);
  return markdown;
}

/** A function, a class, an option or the like that the page itself describes. */
export const writeObject: WriteDirective = (directive, page) => {
  const { name: kind, argument, options } = directive;
  const signatures = argument.replace(/\\\n\s*/g, '').replace(/\\(?=[*_])/g, '');
  const isPython = /^(?:py:)?(?:function|class|exception|\w*method|attribute|property|data|decorator)$/.test(kind);
  const own = (isPython || kind.startsWith('js:') ? /^[\w.$]+/ : /^.*/).exec(signatures)?.[0] ?? '';
  const owner = isPython && !own.startsWith(`${page.owner.replace(/.*\./, '')}.`) ? page.owner : '';
  const name = [owner || (isPython && page.module), own].filter(Boolean).join('.');
  const isClass = /(?:class|exception)$/.test(kind);
  const typed = [
    signatures,
    options.has('type') && `: ${options.get('type')}`,
    options.has('value') && ` = ${options.get('value')}`,
  ];
  const signature = `${isClass ? 'class ' : options.has('async') ? 'async ' : ''}${typed.filter(Boolean).join('')}`;
  return joinBlocks([
    heading(page.level + 1, code(name)),
    signature !== own && fencedCode(signature, isPython ? 'python' : ''),
    below(page, isClass ? name : page.owner, () => bodyOf(directive, page)),
  ]);
};

function lookUp(own: string, page: SphinxPage): [string, Declaration] | undefined {
  for (const name of [page.owner && `${page.owner}.${own}`, page.module && `${page.module}.${own}`, own]) {
    const found = name && page.surroundings?.declaration(name);
    if (found) return [name, found];
  }
  return undefined;
}

function membersOf({ members }: Declaration, options: Directive['options']): Declaration[] {
  const named = (option: string): string[] => options.get(option)?.match(/\w+/g) ?? [];
  const isChosen = ({ name }: Declaration): boolean => named('members').length === 0 || named('members').includes(name);
  return members.filter(
    (one) => one.name === '__init__' || (isChosen(one) && !named('exclude-members').includes(one.name)),
  );
}

/** autodoc imports the code. Here its signatures and docstrings are read from the source, where that is at hand. */
export const writeAutodoc: WriteDirective = (directive, page) => {
  const { name: kind, argument, options, body } = directive;
  const own = /^[\w.]*/.exec(argument.replace('::', '.'))?.[0] ?? '';
  const [name = own, found] = lookUp(own, page) ?? [];
  if (kind === 'automodule') page.module = own;
  const rest = (): string => below(page, name, () => bodyOf(directive, page));
  if (!found) return joinBlocks([heading(page.level + 1, code(own)), page.lacks(UNBUILT, own, code(own)), rest()]);
  const style = { language: 'python', toMarkdown: (doc: string) => readDocstring(doc, page) };
  // A body that lists members says which are meant.
  const listsMembers = body.some((line) => /^\.\. auto|^\W+\{auto/.test(line)) && !options.has('members');
  const members = listsMembers || options.has('no-members') ? [] : membersOf(found, options);
  if (found.signature)
    return joinBlocks([writeDeclaration({ ...found, name, members }, '', page.level + 1, style), rest()]);
  const shown = options.has('members') ? members.filter(isDocumented) : [];
  const entries = shown.map((member) => writeDeclaration(member, name, page.level + 1, style));
  return joinBlocks([readDocstring(found.doc, page), ...entries, bodyOf(directive, page)]);
};

export const writeSummary: WriteDirective = ({ body }, page) => {
  const names = body.flatMap((line) => /^\s*~?([\w.]+)/.exec(line)?.[1] ?? []);
  const items = names.map((name) => {
    const doc = lookUp(name, page)?.[1].doc.split('\n\n')[0];
    if (doc === undefined) page.lacks(UNBUILT, name, '');
    return item('-', [code(name), doc && readDocstring(doc, page)].filter(Boolean).join(': '));
  });
  return list(items);
};
