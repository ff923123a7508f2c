import { squash } from '../../core/index.js';
import type { SphinxPage } from './sphinx.js';
import type { Place } from './surroundings.js';
import { bold, code, escapeProse, link } from './write.js';

const TITLED = /^(.+?)\s*(?<!\\)<([^<>]+)>$/;
const LITERAL = /^(?:code|literal|samp|file|kbd|command|program|regexp|mimetype|mailheader|makevar|manpage)$/;
const PLAIN = /^(?:term|abbr|index|eq|numref|download|sub|sup|subscript|superscript|user|ghuser|raw-html|span)$/;
const NUMBERED = /^(?:issue|pr|pull|ticket|gh|bug|gh-?(?:issue|pr|pull))$/;

/** The Markdown of a role, such as `ref` or `py:class`. One that is not known names something in code. */
export function writeRole(written: string, content: string, page: SphinxPage): string {
  const name = written.replace(/.*:/, '').toLowerCase();
  const text = squash(content);
  if (name === 'math') return `$${text}$`;
  if (LITERAL.test(name)) return code(text.replace(/\\(.)/g, '$1'));
  const [, title, target = text] = TITLED.exec(text) ?? [];
  const linked = (place: Place | undefined): string => {
    const label = title ? escapeProse(title) : (place?.title ?? escapeProse(target));
    return place ? link(label, place.href) : label;
  };
  if (name === 'doc') return linked(page.surroundings?.pages(target)[0]);
  const label = /^(?:ref|numref|any)$/.test(name) ? page.surroundings?.label(target.toLowerCase()) : undefined;
  if (label || name === 'ref') return linked(label);
  if (/^(?:pep|rfc)$/.test(name) && /^\d+(?:#|$)/.test(target)) {
    const [number = '', fragment] = target.split('#');
    const url =
      name === 'pep'
        ? `https://peps.python.org/pep-${number.padStart(4, '0')}/`
        : `https://www.rfc-editor.org/rfc/rfc${number}`;
    return link(escapeProse(title ?? `${name.toUpperCase()} ${number}`), fragment ? `${url}#${fragment}` : url);
  }
  if (NUMBERED.test(name)) return escapeProse(title ?? target.replace(/^(?=\d)/, '#'));
  if (/^(?:strong|guilabel|menuselection)$/.test(name)) return bold(escapeProse(text.replaceAll('-->', '→')));
  if (/^(?:emphasis|dfn|title(?:-reference)?)$/.test(name)) return `*${escapeProse(text)}*`;
  if (PLAIN.test(name)) return escapeProse(title ?? text);
  const shown = target.replace(/^!?~(?:.*\.)?|^[!.]+/, '');
  return code(title ?? (/^(?:func|meth)$/.test(name) && !shown.endsWith(')') ? `${shown}()` : shown));
}
