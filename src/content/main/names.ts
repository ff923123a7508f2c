import { type ElementNode, nameSet } from '../../dom/index.js';
import { mix } from './words.js';

/** What an element's class, id and role hint that it is for. A hint is evidence for the model, never a verdict. */
const HINTS = {
  navigation: 'nav navbar navigation navigations menu menus megamenu submenu dropdown topbar toolbar drawer offcanvas',
  header: 'header masthead banner head',
  footer: 'footer contentinfo colophon copyright legal disclaimer disclosure foot',
  sidebar: 'sidebar aside complementary rail side sidenav secondary',
  widget: 'widget widgets module',
  comments: 'comment comments commentlist disqus respond kommentare kommentar comentarios commentaires commenti',
  related:
    'related recommended recommendations recommend popular trending similar recirc recirculation suggested upsell ' +
    'outbrain taboola recent latest more also relatedposts yarpp mostread',
  sharing: 'share sharing social socials follow sharedaddy addthis facebook twitter print like likes',
  consent: 'cookie cookies consent gdpr onetrust cookiebot cky',
  signup: 'newsletter subscribe subscription signup optin mailchimp paywall donate register login signin',
  advert: 'ad ads advert advertisement advertising sponsor sponsored promo promotion cta dfp',
  author: 'author byline bio username user poster creator profile avatar',
  details: 'meta metadata date time timestamp published posted dateline stats count',
  breadcrumb: 'breadcrumb breadcrumbs crumbs pagination pager paging prev previous next',
  tags: 'tags tag categories topics keywords labels badge',
  dialog: 'modal popup dialog alertdialog overlay lightbox tooltip popover toast',
  controls: 'form search btn button buttons actions controls tools vote reactions feedback cart',
  filters: 'filter filters facet facets sort refinement refinements',
  main: 'main primary maincontent',
  article: 'article post entry story blog hentry',
  text: 'content body text prose richtext rte wysiwyg markdown articlebody description desc',
  product: 'product products pdp sku spec specs specifications price',
  reviews: 'review reviews rating ratings testimonial testimonials',
  folded: 'faq faqs accordion tab tabs tabpanel collapse',
  card: 'card cards teaser tile excerpt thumb thumbnail result results listing feed',
  carousel: 'carousel slider slide swiper slick gallery slideshow',
  caption: 'caption credit credits figure photo image video player legend bildunterschrift',
  contents: 'toc contents jump skip',
  thread: 'forum thread topic message reply replies answer answers question discussion postbody postbit',
  signature: 'signature sig quote',
  title: 'title headline heading hero intro lead subtitle standfirst dek summary',
};

type Hint = keyof typeof HINTS;
export const HINT_NAMES = Object.keys(HINTS) as Hint[];
/** A bit for each hint. */
export const HINT = Object.fromEntries(HINT_NAMES.map((name, bit) => [name, 1 << bit])) as Record<Hint, number>;

/** The words of one or more attributes. */
export interface Names {
  tokens: number[];
  hints: number;
  /** The first word or two of the class, which like elements share even when later words differ. */
  family: number;
}

const MAX_TOKENS = 24;
const NAMING = nameSet('id role itemprop data-testid');
const NONE: Names = { tokens: [], hints: 0, family: 0 };
let hintsByToken: Map<number, number> | undefined;

/** Hashes the words of `post-body` or `postBody` alike. Digits only part words. */
function nameTokens(text: string, limit = MAX_TOKENS): number[] {
  const tokens: number[] = [];
  let hash = 0;
  let wasLower = false;
  for (let at = 0; at <= text.length && tokens.length < limit; at++) {
    const code = at < text.length ? text.charCodeAt(at) : 32;
    const isLower = code >= 97 && code <= 122;
    const isUpper = code >= 65 && code <= 90;
    if (hash !== 0 && !isLower && (wasLower || !isUpper)) {
      tokens.push(mix(1, hash));
      hash = 0;
    }
    if (isLower || isUpper) hash = (Math.imul(hash, 31) + (code | 32)) | 0;
    wasLower = isLower;
  }
  return tokens;
}

const indexHints = (): Map<number, number> =>
  new Map(HINT_NAMES.flatMap((hint) => nameTokens(HINTS[hint], 100).map((token) => [token, HINT[hint]] as const)));

function parseNames(text: string): Names {
  hintsByToken ??= indexHints();
  const tokens = nameTokens(text);
  let hints = 0;
  for (let at = 0; at < tokens.length; at++) hints |= hintsByToken.get(tokens[at] as number) ?? 0;
  return { tokens, hints, family: mix(tokens.at(0) ?? 0, mix(2, tokens.at(1) ?? 0)) };
}

/** Reads the names of a page's elements. Most class lists repeat, so each is read once. */
export class NameReader {
  readonly #known = new Map<string, Names>();

  #parse(text: string | undefined): Names {
    if (!text) return NONE;
    let names = this.#known.get(text);
    if (!names) {
      names = parseNames(text);
      this.#known.set(text, names);
    }
    return names;
  }

  read({ name, attributes }: ElementNode): Names {
    let classes: string | undefined;
    let others = name.length > 6 && name.includes('-') ? name : '';
    // Going through the few attributes that are there is faster than asking for those that are not.
    for (const key in attributes) {
      if (key === 'class') classes = attributes[key];
      // A heading's id only repeats its words.
      else if (NAMING.has(key) && attributes[key] && !(key === 'id' && name.length === 2 && name[0] === 'h'))
        others += ` ${attributes[key]}`;
    }
    const own = this.#parse(classes);
    if (!others) return own;
    const other = parseNames(others);
    return { tokens: own.tokens.concat(other.tokens), hints: own.hints | other.hints, family: own.family };
  }
}
