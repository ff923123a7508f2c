import { readJsonLd, typesOf } from '../../content/index.js';
import { countWords, isJsonObject } from '../../core/index.js';
import { parseHours } from '../values/hours.js';
import { anyWord } from '../values/words.js';
import { isOtherSection, isStoreUrl, OFFICE_LABEL, STORE_WORDS } from '../vocabulary.js';
import { metaContent, type StorePage } from './store-page.js';

/** What a page is for, as far as that bears on whether an address on it is a store's. */
export interface PageKind {
  /** By its URL. */
  isStorePage: boolean;
  /** By its URL, its heading or its opening hours. */
  looksLikeStore: boolean;
  /** An article, a product, a job or the like. */
  isProse: boolean;
  isBrief: boolean;
  isAboutCompany: boolean;
  /** Its heading speaks of several stores. */
  isDirectory: boolean;
  /** It says that it is the head office's, that its store has closed, or that nothing was found. */
  deniesStore: boolean;
}

const ABOUT_THE_COMPANY =
  anyWord(`contact\\p{L}*|kontakt|about|story|history|company|unternehmen|entreprise|société|qui.sommes|ueber-uns|über uns|a-propos|help|hilfe|aide|support|faq|customer|service.clients?|kundenservice|investors?
  franchis\\p{L}+|press|careers|jobs|gift.?cards?|delivery|shipping|returns|warranty|media|newsroom|versand|livraison|find an? \\p{L}+|finder|locator|search|\\p{L}*suche`);
const NO_STORE =
  anyWord(`permanently closed|has (?:permanently |now )?closed|closed (?:permanently|for good|its doors|down)
  (?:shop|store|branch) [^.]{0,80}(?<!(?:is|be|are|remains?|and) )closed on \\d+|dauerhaft geschlossen
  définitivement fermée?|fermée? définitivement|no (?:results|stores?|shops?|branch(?:es)?|locations?|matches)|(?:not|couldn.t|could not) f(?:ou|i)nd
  keine (?:filialen?|ergebnisse|treffer)|nicht gefunden|aucune? (?:magasin|résultat|boutique)|introuvable`);
/** A page with this many words in paragraphs is something to read, not a store's front. */
const LONG_READ_WORDS = 450;
/** On a page with fewer words than this, an address with a phone or hours is what the page is for. */
const BRIEF_WORDS = 150;

function isProse({ survey, mainLines, url }: StorePage): boolean {
  if (isOtherSection(url ?? '')) return true;
  const words = mainLines.reduce((sum, { text }) => sum + (text.length > 120 ? countWords(text) : 0), 0);
  const nodes = readJsonLd(survey.scripts).flatMap((block) =>
    isJsonObject(block) ? [block, block['@graph']].flat() : [],
  );
  const types = nodes.filter(isJsonObject).flatMap(typesOf);
  const isArticle = metaContent(survey, 'og:type') === 'article';
  return (
    types.some((type) => /^(NewsArticle|BlogPosting|JobPosting|Recipe)$/.test(type)) ||
    words > LONG_READ_WORDS / (isArticle ? 3 : 1)
  );
}

export function kindOf(page: StorePage): PageKind {
  const { url = '', title, mainLines } = page;
  const heading = page.heading?.text ?? '';
  const isStorePage = isStoreUrl(url);
  const text = mainLines.map((line) => line.text).join('\n');
  const isAboutCompany = ABOUT_THE_COMPANY.test(`${isStorePage ? '' : url.replace(/^\w+:\/\/[^/]+/, '')} ${heading}`);
  const namesStores = STORE_WORDS.test(`${heading} ${title}`);
  return {
    isStorePage,
    looksLikeStore: isStorePage || namesStores || (!isAboutCompany && parseHours(text) !== undefined),
    isProse: !isStorePage && isProse(page),
    isBrief: countWords(text) < BRIEF_WORDS,
    isAboutCompany,
    isDirectory: /\b(stores|shops|locations|branches|filialen|standorte|magasins|boutiques)\b/i.test(heading),
    deniesStore: OFFICE_LABEL.test(heading) || mainLines.slice(0, 6).some((line) => NO_STORE.test(line.text)),
  };
}
