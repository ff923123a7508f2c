import { childElements, classesOf, type ElementNode, find, named, nameSet } from '../../dom/index.js';

const NO_LANGUAGE = nameSet('default none text plain plaintext txt undefined null auto fallback');
const KNOWN = nameSet(`
  apache asm awk bash bat c c# c++ clojure cmake cmd console cpp cs csharp css csv curl dart diff docker dockerfile
  elixir elm erlang fish fortran fsharp go golang gradle graphql groovy haskell hcl html http ini java javascript
  js json json5 jsonc jsx julia kotlin latex less lisp lua make makefile markdown matlab md mdx mermaid nginx nix
  objc objective-c ocaml perl php powershell properties protobuf py python r rb ruby rust sass scala scheme scss
  sh shell solidity sql svelte swift tcl terraform toml ts tsx typescript vb vim vue xml yaml yml zig zsh`);

const PREFIXED =
  /(?:^|\s)(?:language-|lang-|highlight-source-|highlight-text-|highlight-|mw-highlight-lang-|src-|sp-(?=\w+script)|brush:\s*|lang:)([\w+#.-]+)/gi;
const NOT_A_LANGUAGE = /^(lines?|wrap(per)?|container|box|block|code|copy|content|tabs?|row|ltr|rtl)$/;
const ATTRIBUTES = [
  'data-language',
  'data-lang',
  'data-code-language',
  'data-enlighter-language',
  'data-tagsearch-lang',
  'language',
];
const MAX_WRAPPERS = 4;

export const isLanguageName = (text: string): boolean => KNOWN.has(text) || NO_LANGUAGE.has(text);

function declared(element: ElementNode, isBlockItself: boolean): string | undefined {
  const { attributes } = element;
  for (const [, name = ''] of (attributes.class ?? '').matchAll(PREFIXED)) {
    // On a wrapper, "lang-en" is the language of the prose.
    const isHuman = !isBlockItself && /^[a-z]{2}(-[a-z]{2})?$/i.test(name) && !KNOWN.has(name);
    if (!NOT_A_LANGUAGE.test(name) && !isHuman) return name.replace(/-basic$/, '');
  }
  const attribute = ATTRIBUTES.map((name) => attributes[name]).find(Boolean);
  if (attribute) return attribute;
  if (KNOWN.has(attributes.lang ?? '')) return attributes.lang;
  const isHighlighter = isBlockItself || /highlight|code|source/i.test(attributes.class ?? '');
  return isHighlighter ? classesOf(element).find((name) => KNOWN.has(name) && name.length > 1) : undefined;
}

/** A name that is safe after a code fence, or undefined when it says "no language". */
export function fenceLanguage(name: string | undefined): string | undefined {
  const language = /^[\w+#.-]{1,30}/.exec(name?.trim().toLowerCase() ?? '')?.[0];
  return language && !NO_LANGUAGE.has(language) ? language : undefined;
}

/** The language that a code block declares, on its `<code>`, on itself or on a wrapper. */
export function languageOf(block: ElementNode): string | undefined {
  const code = find(block, named('code'));
  let name = (code && declared(code, true)) ?? declared(block, true);
  for (
    let wrapper = block.parent, climbed = 0;
    !name && wrapper && climbed < MAX_WRAPPERS;
    wrapper = wrapper.parent, climbed++
  ) {
    // An element with many children is the page around the code, no longer its wrapper.
    if (wrapper.children.length > 16 || childElements(wrapper).length > 6) break;
    name = declared(wrapper, false);
  }
  return fenceLanguage(name);
}
