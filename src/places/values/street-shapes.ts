import { HIGHWAY } from './highways.js';
import { UNIT } from './units.js';

const ENGLISH_TYPES =
  `street st avenue ave av road rd boulevard blvd drive dr lane ln court ct place pl square sq highway
  hwy parkway pkwy terrace ter tce circle cir trail trl crescent cres close parade pde expressway expy freeway fwy
  turnpike tpke pike plaza way route rte crossing alley gardens grove esplanade circuit causeway bypass loop row walk
  quay wharf mews yard gate hill broadway mall arcade promenade embankment precinct`
    .trim()
    .replace(/\s+/g, '|');
const FRENCH_TYPES =
  'rue|avenue|av\\.?|boulevard|boul\\.?|bd|place|chemin|route|allées?|quai|cours|impasse|passage|esplanade|rond-point|faubourg|(?:r|pl|imp|all|ch|chem|qu)\\.|rte|bvd|bld|fbg|mail|sentier|traverse|cité|promenade|parvis|square|voie|montée|côte|grande? rue|via|viale|piazza|corso|calle|avenida|plaza|paseo';
const GERMAN_TYPES =
  'stra(?:ß|ss)e|str\\.?|weg|platz|allee|gasse|damm|ring|markt|ufer|chaussee|wall|graben|steig|tor|hof|berg|straat|laan|plein|gracht';
const HOUSE = '\\d{1,6}[A-Za-z]?(?: ?[-–/] ?\\d{1,6}[A-Za-z]?)?';
const DIRECTION = '(?:[NSEW]|[NS]\\.?[EW]|North|South|East|West|(?:North|South)(?:east|west))';

const pattern = (source: string, flags = 'iu'): RegExp => new RegExp(source, flags);

const IS_UNIT = pattern(`^(?:(?:${UNIT}|top (?:floor|level)|erdgeschoss|[EU]G|\\d\\. ?OG)[ ,]*)+$`);
const STARTS_WITH_UNIT = pattern(`^(?:${UNIT})`);
const ENGLISH = pattern(`\\S (?:${ENGLISH_TYPES})\\.?(?: ${DIRECTION}\\.?)?(?: (?:${UNIT}|\\d+))?$`);
const ON_HIGHWAY = pattern(`^${HOUSE} (?:${DIRECTION}\\.? )?${HIGHWAY}(?: ${DIRECTION}\\.?)?(?: (?:${UNIT}))?$`);
const FRENCH = pattern(`^(?:${HOUSE}(?: ?(?:bis|ter))?,? )?(?:${FRENCH_TYPES}) \\S`);
const GERMAN = pattern(`(?:${GERMAN_TYPES}) ?(?!\\d{4})${HOUSE}(?: [a-z])?$`);
const NUMBER_FIRST = pattern(
  `^(?:[NSEW]\\d+ ?[NSEW]?)?(?:${HOUSE}|One|Two|Three|Four|Five|Six|Seven|Eight|Nine|Ten)(?: 1/2| ?½| bis| ter)?,? (?:\\p{Lu}|\\d)`,
  'u',
);
const NUMBER_LAST = pattern(
  `^\\p{Lu}[\\p{L}\\d .'’-]{2,40}[\\p{L}.],? ?\\d{1,4} ?[a-zA-Z]?(?: ?[-–/] ?\\d{1,4}[a-z]?)?$`,
  'u',
);
/** Mannheim numbers its blocks, not its streets. */
export const CITY_BLOCK = /^[A-U] ?\d{1,2},? \d{1,2}\b/;
const CORNER = /^(?:cnr\.?|corner(?: of)?) \S.* (?:&|and) \S/i;
const PREMISES = pattern(
  `\\b(?:retail park|business park|industrial estate|shopping cent(?:re|er)|centre commercial|zone|zac?|zi|westfield)\\b|\\S (?:centre|building|house)$`,
);
const NOT_A_STREET =
  /[@©$£€%!?]|https?:|\b\d{1,2}(?::\d\d| ?[ap]m\b)|\bp\.? ?o\.? box\b|postfach|\d (miles?|mi|km)$|^(tel|fax|phone)/i;
const OTHER_NUMBER = pattern(`(?:${UNIT}|\\b(?:box|pmb) \\d+|\\d .*${HIGHWAY})$`);
const MAX_LENGTH = 90;

/** Such as the "N.W." that a comma sets off from its street. */
export const isQuadrant = (text: string): boolean => /^[NS]\.?[EW]\.?$/.test(text);

export const isUnit = (text: string): boolean => IS_UNIT.test(text);

/** Whether a text ends in a number that belongs to a unit, a box or a road. */
export const endsInOtherNumber = (text: string): boolean => OTHER_NUMBER.test(text);

export const namesPremises = (text: string): boolean => text.length < 50 && PREMISES.test(text);

export const startsWithUnit = (text: string): boolean => STARTS_WITH_UNIT.test(text);

/** How surely a text is a street: 2 with a number and a word such as "Road", 1 with one of the two, else 0. */
export function streetLikeness(text: string): 0 | 1 | 2 {
  if (text.length > MAX_LENGTH || NOT_A_STREET.test(text) || isUnit(text)) return 0;
  const bare = text.replace(STARTS_WITH_UNIT, '').replace(/^[ ,–-]+/, '');
  const isNumbered = NUMBER_FIRST.test(bare);
  if (
    GERMAN.test(bare) ||
    CORNER.test(bare) ||
    ON_HIGHWAY.test(bare) ||
    (/^\d/.test(bare) && FRENCH.test(bare)) ||
    (isNumbered && ENGLISH.test(bare))
  )
    return 2;
  const isNamed = /^\p{Lu}/u.test(bare) && (ENGLISH.test(bare) || PREMISES.test(bare));
  return isNumbered || isNamed || FRENCH.test(bare) || NUMBER_LAST.test(bare) || CITY_BLOCK.test(bare) ? 1 : 0;
}

const STREET_STARTS = [
  pattern(`(?<=^|\\s)(?:${UNIT})`),
  pattern(`(?<=^|\\s)${HOUSE}(?: ?(?:bis|ter))? (?:${FRENCH_TYPES}) `),
  pattern(`(?<=^|\\s)${HOUSE}(?: [\\p{Lu}\\d]\\S*| of| the| de| la){1,8}$`, 'u'),
  pattern(`(?<=^|\\s)(?:(?:Am|An de[rm]|Auf de[rm]|Im|Zum|Zur) )?(?:\\p{Lu}[\\p{L}.-]+ ){1,3}${HOUSE}$`, 'u'),
];

/** Drops the sentence that leads up to a street, as in "Visit us at 12 Mill Road". */
export function withoutLeadIn(text: string): string {
  const leadIn = /^.*(?:^|\s)(?:at|on|to|is|us|au|in der|unter|address|adresse|anschrift)\s(?=[\d\p{Lu}])/u.exec(text);
  if ((/^\d/.test(text) && !leadIn) || CORNER.test(text)) return text;
  const rest = text.slice(leadIn?.[0].length ?? 0);
  if (streetLikeness(rest) && rest.split(' ').length <= 5 && !/\p{L} \d+ \p{L}/u.test(rest)) return rest;
  const starts = STREET_STARTS.map((start) => start.exec(rest)?.index ?? Infinity);
  return Math.min(...starts) < Infinity ? rest.slice(Math.min(...starts)) : rest;
}

const STREET_THEN_CITY = pattern(
  `^(\\D*\\d[^ ]* .*?\\b(?:${ENGLISH_TYPES})\\b\\.?(?: (?:${ENGLISH_TYPES.replace('|st|', '|')})\\b\\.?(?= \\S))?(?: \\d+)?(?: (?:[NSEW]|[NS]\\.?[EW])\\b\\.?)?(?: (?:${UNIT}))?) (?<city>\\p{L}[\\p{L} .'’-]*)$`,
);
const HIGHWAY_THEN_CITY = pattern(
  `^(${HOUSE} (?:${DIRECTION}\\.? )?${HIGHWAY}(?: [NSEW]\\b\\.?)?(?: (?:${UNIT}))?) (?<city>\\p{L}[\\p{L} .'’-]*)$`,
);
const UNIT_THEN_CITY = pattern(`^((?:${UNIT})) (?<city>\\p{L}[\\p{L} .'’-]*)$`);

/** Cuts "12 Mill Road Leeds", which has no comma, into street and city. */
export function splitStreetFromCity(text: string): [string, string] | undefined {
  // In "Shop 3/120 Mill Road" the unit holds the house number, so a street follows it.
  const match =
    (text.includes('/') ? undefined : UNIT_THEN_CITY.exec(text)) ??
    STREET_THEN_CITY.exec(text) ??
    HIGHWAY_THEN_CITY.exec(text);
  return match?.[1] && match.groups?.city ? [match[1], match.groups.city] : undefined;
}
