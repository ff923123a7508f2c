import { isSameSystem, type RoadSystem, readHighway } from './highways.js';
import { CARDINAL, ORDINAL, spelledNumber, USPS_PREMISES, USPS_SUFFIXES } from './postal-words.js';
import { readUnits } from './units.js';
import { fold, spellings, wordSet } from './words.js';

const STREET_TYPES = `st=street,saint,str,strt,strasse,sankt ave=avenue,av,aven,avn,avnue rd=road
  blvd=boulevard,bd,boul,boulv,bld,bvd dr=drive,driv,drv,doctor ln=lane ct=court,crt pl=place,platz sq=square,sqr,sqre,squ
  hwy=highway,highwy,hiway,hiwy,hway pkwy=parkway,pky,parkwy,pkway,parkways,pkwys ter=terrace,tce,terr
  cir=circle,circ,circl,crcl,crcle trl=trail,trails,trls cres=crescent,cr,crsent,crsnt cl=close pde=parade
  expy=expressway,exp,expr,express,expw,expwy fwy=freeway,freewy,frway,frwy tpke=turnpike,trnpk,turnpk,tpk plz=plaza,plza
  ctr=center,centre,cen,cent,centr,cnter,cntr way=wy rte=route,rt xing=crossing,crssng aly=alley,ally gdns=gardens,grdns
  gr=grove,grov,grv esp=esplanade cct=circuit hts=heights,ht cswy=causeway,causwa byp=bypass,bypa,bypas,byps pk=park,prk,parks
  pt=point ch=chemin,chem imp=impasse all=allee fbg=faubourg,fg crs=cours rue=r quai=qu`;
const ABBREVIATIONS = spellings(`${USPS_SUFFIXES} ${USPS_PREMISES} ${STREET_TYPES} n=north,nord s=south,sud
  e=east,est w=west,ouest,o ne=northeast nw=northwest se=southeast sw=southwest mt=mount,mnt ft=fort,frt ste=sainte
  jr=junior gen=general,gal mal=marechal gr=grosse,grosser kl=kleine,kleiner bus=business alt=alternate`);
const TYPES = new Set(spellings(STREET_TYPES).values());
const FILLERS = wordSet('the and de du des la le les l d us no nr');

/** People whose streets go by their initials. */
const INITIALS: [RegExp, string][] = [
  [
    /\b(?:(?:dr|doctor|rev|reverend)\.? )*m(?:artin)?\.? ?l(?:uther)?\.? ?k(?:ing)?\b\.?(?:,? (?:jr|junior)\b\.?)?/i,
    'mlk',
  ],
  [/\b(?:john (?:f\.? |fitzgerald )kennedy|j\.? ?f\.? ?k(?:ennedy)?)\b\.?/i, 'jfk'],
  [/\b(?:franklin (?:d\.? |delano )roosevelt|f\.? ?d\.? ?r(?:oosevelt)?)\b\.?/i, 'fdr'],
  [/\b(?:lyndon (?:b\.? |baines )johnson|l\.? ?b\.? ?j(?:ohnson)?)\b\.?/i, 'lbj'],
];
const ORDINALS = new RegExp(`\\b${ORDINAL}\\b`, 'gi');
const MILE_ROAD = new RegExp(`(?<=\\d\\S* (?:\\S+ )?)(${CARDINAL}|\\d+)(?= mile\\b)`, 'i');
const SPELLED_HOUSE = new RegExp(`(?<=^\\s*|,\\s*)${CARDINAL}(?= \\S)`, 'i');

const inDigits = (text: string): string =>
  text
    .replace(ORDINALS, (word) => `${spelledNumber(word)}th`)
    .replace(MILE_ROAD, (number) => `${Number(number) || spelledNumber(number)}th`);

interface Street {
  house: string[];
  units: string[];
  system?: RoadSystem;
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

/** With `spellsHouse`, the "One" of "One Market Plaza" is its number, where it has no other. */
function parseStreet(written: string, spellsHouse = true): Street {
  const { system, text: withRoad } = readHighway(written);
  const { units, text } = readUnits(withRoad);
  const street: Street = { house: [], units, system, parts: [] };
  const numbered =
    spellsHouse && !/\b\d+[a-z]?\b/i.test(text)
      ? text.replace(SPELLED_HOUSE, (word) => `${spelledNumber(word)}`)
      : text;
  street.parts = fold(inDigits(INITIALS.reduce((name, [long, short]) => name.replace(long, short), numbered)))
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

type Likeness = 'same' | 'partial' | 'near' | 'different';

/**
 * `same`: only the spelling or a building's name differs. `partial`: one leaves out a unit, or a word such as "Street".
 * `near`: another house or unit in the same street.
 */
export function compareStreets(first: string, second: string): Likeness {
  if (first === second) return 'same';
  const likeness = compare(parseStreet(first), parseStreet(second));
  // In "Seven Hills Road" the number is part of the name.
  const isInName = likeness === 'different' && [first, second].some((text) => SPELLED_HOUSE.test(text));
  return isInName ? compare(parseStreet(first, false), parseStreet(second, false)) : likeness;
}

function compare(a: Street, b: Street): Likeness {
  if (a.system && b.system && !isSameSystem(a.system, b.system)) return 'different';
  const within = (inner: Street, outer: Street): boolean =>
    inner.parts.length > 0 &&
    inner.parts.every((words) => outer.parts.some((part) => part.join('') === words.join('')));
  const isSameName = nameOf(a) === nameOf(b) || within(a, b) || within(b, a);
  if (isSameName && numbersOf(a) === numbersOf(b)) return 'same';

  const begins = (x: string[], y: string[]): boolean => x.every((item, index) => (y[index] ?? item) === item);
  const among = (x: string[], y: string[]): boolean => x.every((item) => y.includes(item));
  const isSameDoor = begins(a.house, b.house) && (among(a.units, b.units) || among(b.units, a.units));
  // "West Highway 84" is often written "Highway 84 West".
  const isReordered = a.parts.flat().sort().join() === b.parts.flat().sort().join();
  const holds = (x: Street, y: Street): boolean => nameOf(x).length > 2 && nameOf(y).includes(nameOf(x));
  if (isSameDoor && (isSameName || isReordered || (a.house.length > 0 && (holds(a, b) || holds(b, a)))))
    return 'partial';
  return isSameName || mainPart(a).join('') === mainPart(b).join('') ? 'near' : 'different';
}

/** Equal for "St. Louis" and "Saint Louis". */
export const cityKey = (city: string): string =>
  (fold(inDigits(city).replace(/['’]|(?<=\d)(?:st|nd|rd|th)\b/g, '')).match(/[\p{L}\d]+/gu) ?? [])
    .map((word) => ABBREVIATIONS.get(word) ?? word)
    .join('');
