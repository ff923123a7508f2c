import { percentDecode, tryParseUrl } from '../core/index.js';
import { anyWord } from './values/words.js';

const STORES = `stores?|locations?|branch(?:es)?|shops|restaurants?|clinics?|clubs?|gyms?|salons?|showrooms?|dealers?
  dealerships?|stockists?|outlets?|cafes|studios|centres|centers|practices|pharmacies|hotels|depots|venues|filialen?
  standorte?|m(?:ä|ae)rkte|markt|l(?:ä|ae)den|h(?:ä|ae)ndler|niederlassung(?:en)?|gesch(?:ä|ae)fte|magasins?|boutiques
  agences?|succursales?|librairies|points?.de.vente|tiendas|negozi|winkels`.replace(/\s*\n\s*/g, '|');
const FINDERS =
  '(?:store|shop|branch|dealer|filial|markt|standort|h(?:ä|ae)ndler)(?:locator|finder|suche|details?|list|directory|pages?)|locator|find.us|where.to.buy|nous.trouver';

/** What a link or a path says when it is about stores. */
export const STORE_WORDS = anyWord(`${STORES}|${FINDERS}`);

export const STORE_HOST = new RegExp(`^(?!store\\.|outlet\\.)(?:${STORES}|${FINDERS}|local|locate)\\.`, 'i');

/** Sections of a site whose addresses are not its stores'. */
const OTHER_SECTION =
  /\/(blogs?|news|articles?|posts?|stories|press\w*|magazine?|actualites|events?|careers?|jobs?|vacancies|work-(?:with|for)-us|stellen\w*|karriere|recrutement|recipes?|products?|produkte?|produits?|collections|p|category|tag|cart|checkout|account|login|privacy[\w-]*|terms[\w-]*|legal|returns[\w-]*|impressum|imprint|datenschutz|mentions-legales|wiki|forums?|20\d\d\/\d\d?)(\/|\.html?$|$)/i;

const pathOf = (url: string): string => percentDecode(tryParseUrl(url)?.pathname ?? '');

export const isOtherSection = (url: string): boolean => OTHER_SECTION.test(pathOf(url));

/** Whether a URL lies among a site's store pages, by its host or by a short segment of its path. */
export function isStoreUrl(url: string): boolean {
  if (isOtherSection(url)) return false;
  const namesStores = (segment: string): boolean => segment.split(/[-_]/).length <= 3 && STORE_WORDS.test(segment);
  return STORE_HOST.test(tryParseUrl(url)?.hostname ?? '') || pathOf(url).split('/').some(namesStores);
}

/** A heading above stores other than the page's own. */
export const NEARBY_LABEL =
  anyWord(`nearby|near you|close by|within \\d+ (?:miles|km)|nearest (?:other|alternative)|in the area|à proximité|alentours
  (?:other|more|nearest|closest|neighbou?ring|sister|related|surrounding|further|alternative)(?: \\S+){0,3} (?:${STORES}|offices|sites|bakeries)
  also (?:in|near|visit|find|at|try)|you (?:may|might|can|could) (?:also|like)|in (?:der|ihrer|deiner) (?:nähe|umgebung)|(?:weitere|andere) \\p{L}+
  autres \\p{L}+|les plus proches|près d['e]\\S*|aussi à`);

export const COMPANY_NAME = anyWord(
  'inc|llc|ltd|limited|plc|corp(?:oration)?|gmbh|ag|kg|sas|sarl|pty|group|holdings?|head ?(?:office|quarters)|hq|zentrale|siège',
);

/** Words before the company's own address. */
export const OFFICE_LABEL =
  anyWord(`head ?office|headquarters?|hq|corporate(?: (?:office|address)|$|(?=:))|registered (?:office|address|in)
  main office|(?:support|call|contact|distribution) (?:office|cent(?:re|er))|(?:mailing|postal|billing|returns?) address|write to
  by (?:post|mail)|per post|par courrier
  \\p{L}*zentrale|hauptsitz|firmensitz|sitz|(?:haupt)?verwaltung|postanschrift|impressum|kundencenter|siège|mentions légales`);

/** Words that, directly before an address, make it something other than the store's. */
export const OTHER_PLACE_LABEL =
  anyWord(`customer (?:services?|care|relations|support)|kundenservice|service clients?|returns|retouren?
  warehouse|deliveries|mail|moved from|formerly|previously|(?:old|former|previous) (?:address|location|shop|store|premises|site|home)
  (?:job|work) location|arbeitsort|lieu de travail|venue|veranstaltungsort|parking|car park|parkhaus|parkpl\\p{L}+
  ehemals|bisher|anciennement|ancienne adresse`);

/** Words before a number that does not ring in the store. */
export const CENTRAL_LINE =
  anyWord(`customer|support|help ?(?:line|desk)|hotline|toll.?free|free ?(?:phone|call)|call cent(?:re|er)
  head ?office|corporate|national|online|web orders?|kunden\\p{L}*|service-?(?:hotline|telefon|nummer)|zentrale|service clients?|clientèle|siège|numéro vert`);

/** Words before the number of one counter or person in the store. */
export const SIDE_LINE =
  anyWord(`pharmacy|bakery|deli|optical|photo|catering|parts|service|repairs?|workshop|wholesale|trade|press|media
  billing|accounts|careers?|jobs|emergenc(?:y|ies)|after.hours|out.of.hours|text|sms|whatsapp|mobile?|tty|events?|manager|delivery|brochure
  werkstatt|not(?:dienst|fall|ruf)|apotheke|presse|sav|atelier|urgences?|traiteur`);

export const FAX_LINE =
  /(?<!\p{L})(?<!(?:tel|tél|phone|telefon)\.? ?[/&] ?)(?:(?:tele)?fax|facsimile|télécopie(?:ur)?|f(?=\s?[:.]|\s*$))(?!\p{L})/iu;

export const PHONE_LABEL = anyWord(
  'phone|telephone|tel|tél|téléphone|telefon\\p{L}*|fon|ph|call|ring|rufen|appelez|main|store|reception|contact|[tp](?= ?[:.])|☎|📞',
);

/** Words before digits that are no phone number. */
export const OTHER_NUMBER = anyWord(
  'abn|acn|vat|ust\\S*|siret|siren|rcs|tva|iban|hrb|company (?:no|number)|registered|licen[cs]e|lic|nmls|npi|sku|isbn|ref|id',
);

/** Headings that could stand on any store's page. */
export const PLAIN_HEADING = new RegExp(
  `^(?:(?:${STORES}|${`shop office our your the this a my us to and & find visit contact about welcome details? info information
    address hours opening times directions get in touch how where we are here come see say hello home page local nearest phone
    ihre? unsere? deine? willkommen herzlich bei kontakt adresse anschrift anfahrt öffnungszeiten so finden sie uns und besuchen
    votre notre nos bienvenue dans chez nous trouver infos pratiques informations coordonnées horaires accès et le la loading`
    .trim()
    .replace(/\s+/g, '|')})(?:[\\s:!,.]+|$))+$`,
  'iu',
);
