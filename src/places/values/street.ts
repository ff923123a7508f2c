import { fold, spellings, wordSet } from './words.js';

const STREET_TYPES = `st=street,saint,str,strasse,sankt ave=avenue,av rd=road blvd=boulevard,bd,boul,bld,bvd dr=drive,doctor
  ln=lane ct=court,crt pl=place,platz sq=square hwy=highway pkwy=parkway,pky ter=terrace,tce,terr cir=circle trl=trail
  cres=crescent,cr cl=close pde=parade expy=expressway fwy=freeway tpke=turnpike plz=plaza ctr=center,centre way=wy
  rte=route,rt xing=crossing aly=alley gdns=gardens gr=grove esp=esplanade cct=circuit sqr hts=heights cswy=causeway
  byp=bypass pk=park pt=point ch=chemin,chem imp=impasse all=allee fbg=faubourg,fg crs=cours rue=r quai=qu`;
const ABBREVIATIONS = spellings(`${STREET_TYPES} n=north,nord s=south,sud e=east,est w=west,ouest,o ne=northeast
  nw=northwest se=southeast sw=southwest mt=mount ft=fort ste=sainte jr=junior gen=general,gal mal=marechal gr=grosse,grosser kl=kleine,kleiner
  1=first 2=second 3=third 4=fourth 5=fifth 6=sixth 7=seventh 8=eighth 9=ninth 10=tenth 11=eleventh 12=twelfth`);
const TYPES = new Set(spellings(STREET_TYPES).values());
const FILLERS = wordSet('the and de du des la le les l d us no nr');

const UNIT_WORDS =
  'suites?|ste|units?|unité|apt|apartment|shops?|space|spc|room|rm|bldg|building|floor|flr?|level|lvl|kiosk|tenancy|bay|stall|local|bureau';
const UNIT_ID = '(?:[a-z]{0,3}-?\\d+[a-z]?(?:[-/]\\d+[a-z]?)?|[a-z])';
/** The source of a pattern for a suite, unit or floor. */
export const UNIT = `(?:\\b(?:${UNIT_WORDS})(?:\\.? ?# ?|\\.? |\\.|(?=\\d))|# ?)(${UNIT_ID})(?![\\p{L}\\d'’])|\\b(\\d+)(?:st|nd|rd|th|er?|\\.) (?:floor|flr?|[ée]tage|og)\\b`;
const UNITS = new RegExp(UNIT, 'giu');

interface Street {
  house: string[];
  units: string[];
  /** The words of each comma-separated part, in one spelling. */
  parts: string[][];
}

function readPart(text: string, street: Street): string[] {
  const tokens =
    text
      .replace(/(?<![\p{L}\d])([ns])\.? ?([ew])\b/gu, '$1$2')
      .replace(/\b(north|south)[ -](east|west)\b/g, '$1$2')
      .replace(/(?<=\p{L}{2})(strasse|str|platz|pl(?=\.))(?!\p{L})/gu, ' $1')
      .replace(/(?<=\p{L}{3})(?=\d)/gu, ' ')
      .replace(/(?<=\d) ?(?:(b)is|(t)er)\b/g, '$1$2')
      .replace(/(?<=\d) ([a-d])(?= |$)(?! (?:st|street|ave|avenue)\b)|(?<=\d) ([f-m])$/g, '$1$2')
      .match(/\d+[a-z]?(?: ?[-–/] ?\d+[a-z]?(?![a-z\d]))+|[\p{L}\d]+/gu) ?? [];
  const words: string[] = [];
  tokens.forEach((token, index) => {
    const ordinal = /^(\d+)(?:st|nd|rd|th|er|eme)$/.exec(token)?.[1];
    const namesStreet = street.house.length > 0 && TYPES.has(ABBREVIATIONS.get(tokens[index + 1] ?? '') ?? '');
    // In "2/915" and "2-915" the unit comes first, so turned round they read like "915 ... Unit 2".
    if (/^\d/.test(token) && !ordinal && !namesStreet) street.house.push(...token.split(/ ?[-–/] ?/).reverse());
    else if (!FILLERS.has(token)) words.push(ordinal ?? ABBREVIATIONS.get(token) ?? token);
  });
  return words;
}

function parseStreet(text: string): Street {
  const street: Street = { house: [], units: [], parts: [] };
  // "Shop 2/14 Mill Road" is shop 2 at number 14.
  const rest = text.replace(/(?<=^\p{L}+ \w{1,5})\/(?=\d[\w-]* \p{L})/u, ', ').replace(UNITS, (_, unit, floor) => {
    street.units.push(fold(unit ?? floor).replace(/-|^0+/g, ''));
    return ' ';
  });
  street.units.sort();
  street.parts = fold(rest)
    .replace(/\b([ld])['’]/g, '$1 ')
    .replace(/['’]/g, '')
    .split(/[,\n]/)
    .map((part) => readPart(part.trim(), street))
    .filter((words) => words.length > 0);
  return street;
}

const nameOf = ({ parts }: Street): string => parts.flat().join('');
const numbersOf = ({ house, units }: Street): string => [...house, ...units].join(' ');

/** The part that names the street itself, not a mall or a building. */
const mainPart = ({ parts }: Street): string[] =>
  parts.findLast((words) => words.some((word) => TYPES.has(word) && !/^(pk|ctr|plz)$/.test(word))) ?? parts[0] ?? [];

/** Equal for all spellings of one street, whatever the house. */
export const streetKey = (text: string): string => mainPart(parseStreet(text)).join('');

export const houseNumber = (text: string): string | undefined => parseStreet(text).house[0];

/**
 * `same`: only the spelling or a building's name differs. `partial`: one leaves out a unit, or a word such as "Street".
 * `near`: another house or unit in the same street.
 */
export function compareStreets(first: string, second: string): 'same' | 'partial' | 'near' | 'different' {
  if (first === second) return 'same';
  const [a, b] = [parseStreet(first), parseStreet(second)];
  const within = (inner: Street, outer: Street): boolean =>
    inner.parts.length > 0 &&
    inner.parts.every((words) => outer.parts.some((part) => part.join('') === words.join('')));
  const isSameName = nameOf(a) === nameOf(b) || within(a, b) || within(b, a);
  if (isSameName && numbersOf(a) === numbersOf(b)) return 'same';

  const begins = (x: string[], y: string[]): boolean => x.every((item, index) => (y[index] ?? item) === item);
  const isSameDoor = begins(a.house, b.house) && begins(a.units, b.units);
  // "West Highway 84" is often written "Highway 84 West".
  const isReordered = a.parts.flat().sort().join() === b.parts.flat().sort().join();
  const holds = (x: Street, y: Street): boolean => nameOf(x).length > 2 && nameOf(y).includes(nameOf(x));
  if (isSameDoor && (isSameName || isReordered || (a.house.length > 0 && (holds(a, b) || holds(b, a)))))
    return 'partial';
  return isSameName || mainPart(a).join('') === mainPart(b).join('') ? 'near' : 'different';
}

/** Equal for "St. Louis" and "Saint Louis". */
export const cityKey = (city: string): string =>
  (fold(city.replace(/['’]/g, '')).match(/[\p{L}\d]+/gu) ?? []).map((word) => ABBREVIATIONS.get(word) ?? word).join('');
