import { isBlank } from '../../core/index.js';
import { type ElementNode, nameSet, textContent } from '../../dom/index.js';
import { anyOf, type Glance, says } from './glance.js';

const MOUNT_ID =
  /^(?:_*(?:next|nuxt|gatsby|docusaurus)|(?:react-|vue-|q-|ember-)?(?:app|root)(?:[-_]?(?:root|mount|container))?|application|svelte|swagger-ui|redoc(?:-container)?|main|content)$/i;
const MOUNT_TAGS = nameSet('main app-root app router-outlet router-view redoc rapi-doc elements-api flutter-view');
const MOUNT_ATTRIBUTES = ['ng-view', 'ui-view', 'data-reactroot', 'data-page'];
const CONTAINERS = nameSet('div section article ul ol tbody table');
const MEDIA = nameSet('img video audio canvas picture object embed form');

const WAITING = anyOf(
  /^(?:loading|please wait|initiali[sz]ing)(?: [\w ]{1,30})?[.…\s]*$/,
  /^(?:wird geladen|lädt|chargement(?: en cours)?|cargando|carregando|caricamento|загрузка|加载中|読み込み中)[.…\s]*$/,
);
const NEEDS_SCRIPTS =
  /(?:enable|turn on|requires?|needs?|without|activate|activer) (?:\w+ )?javascript|javascript (?:is |must be )?(?:required|disabled|enabled|not available|aktivieren)/i;
const PLACEHOLDER = /\{\{\s*[\w.]+[^{}]{0,60}\}\}/;

const SHELL_WORDS = 30;
const MOST_KEPT_WORDS = 120;
const MENU_LINKS = 5;
const HEADING_WORDS = 12;

const isCode = ({ attributes: { type } }: ElementNode): boolean => !type || /javascript|module|babel/i.test(type);

const isMount = ({ name, attributes }: ElementNode): boolean =>
  MOUNT_TAGS.has(name) ||
  (CONTAINERS.has(name) && MOUNT_ID.test(attributes.id ?? '')) ||
  MOUNT_ATTRIBUTES.some((attribute) => attribute in attributes);

/** The elements that show something, with all that enclose them. */
function filledElements(elements: ElementNode[]): Set<ElementNode> {
  const filled = new Set<ElementNode>();
  for (const element of elements) {
    const shows =
      MEDIA.has(element.name) ||
      element.children.some((child) =>
        child.kind === 'text'
          ? !isBlank(child.text) && !says([child.text.trim()], WAITING)
          : child.kind === 'element' && child.name === 'iframe',
      );
    for (let one: ElementNode | null = element; shows && one && !filled.has(one); one = one.parent) filled.add(one);
  }
  return filled;
}

/** A frame that scripts have yet to fill. */
export function isAppShell({ survey, sentences, words, keptWords, noscript, elements }: Glance): boolean {
  const scripts = survey.scripts.filter(isCode);
  if (scripts.length === 0 || words > SHELL_WORDS || keptWords > MOST_KEPT_WORDS) return false;
  if (says(sentences, WAITING) || says(sentences, NEEDS_SCRIPTS) || says(sentences, PLACEHOLDER)) return true;

  const filled = filledElements(elements);
  if (filled.size === 0) return true;
  const vacant = elements.filter((element) => !filled.has(element));
  const isRendered = elements.some((element) => filled.has(element) && isMount(element));
  const isBare = words === 0 && elements.filter(({ name }) => name === 'a').length < MENU_LINKS;
  if (isBare && !isRendered && NEEDS_SCRIPTS.test(noscript)) return true;
  if (vacant.some(isMount) && (!isRendered || words <= HEADING_WORDS / 2)) return true;
  if (words > HEADING_WORDS) return false;

  // A hand-made page has no known mount: its script writes in place, or names the element that it will fill.
  const code = scripts.map(textContent).join('\n');
  const named = new Set(Array.from(code.matchAll(/(?:ById\(['"`]|\(['"`]#)([\w-]+)/g), ([, id]) => id));
  return (
    /document\.write\((?!.{0,20}<scr)/.test(code) ||
    vacant.some(({ name, attributes }) => CONTAINERS.has(name) && named.has(attributes.id))
  );
}
