import { CARDINAL, ORDINAL, spelledNumber } from './postal-words.js';
import { fold } from './words.js';

const FLOORS = 'floor|flr?|level|lvl';
const BUILDINGS = 'bldg|building';
const ROOMS = 'suites?|ste|units?|unité|apt|apartment|shops?|space|spc|room|rm|kiosk|tenancy|bay|stall|local|bureau';
/** These are everyday words too, so they mark a unit only at the end of a street. */
const RARE_ROOMS = 'dept|department|hngr|hangar|lot|ofc|office|slip|trlr|trailer';
const ID = '(?:[a-z]{0,3}-?\\d+[a-z]?(?:[-/]\\d+[a-z]?)?|[a-z])';
const GAP = '(?:\\.? ?# ?|\\.? (?:no\\.? ?(?=\\d))?|\\.|(?=\\d))';
const END = "(?![\\p{L}\\d'’])";

const numbered = (words: string): string => `\\b(?:${words})${GAP}`;
const SPELLED = `\\b(?:${FLOORS}|${BUILDINGS}|suite|ste|unit) ${CARDINAL}${END}`;
const NTH_FLOOR = `\\b(?:\\d+(?:st|nd|rd|th|er?|\\.)|${ORDINAL}|ground|lower|upper) (?:${FLOORS}|[ée]tage|og)\\b`;

/** The source of a pattern for a suite, unit or floor. */
export const UNIT = `(?:${numbered(`${ROOMS}|${FLOORS}|${BUILDINGS}`)}|# ?)${ID}${END}|${SPELLED}|${NTH_FLOOR}`;

const UNITS = new RegExp(`${UNIT}|(?<=\\S )${numbered(RARE_ROOMS)}${ID}$`, 'giu');
const FLOOR = new RegExp(`^(?:${FLOORS})${GAP}| (?:${FLOORS}|[ée]tage|og)$`, 'iu');
const BUILDING = new RegExp(`^(?:${BUILDINGS})${GAP}`, 'iu');
const ROOM = new RegExp(`^(?:(?:${ROOMS}|${RARE_ROOMS})${GAP}|# ?)`, 'iu');
const IN_WORDS = new RegExp(`^(?:${CARDINAL}|${ORDINAL})$`, 'i');

/** "Suite 2", "Unit 2" and "#2" are one door, but a floor or a building of that number is not. */
function unitKey(unit: string): string {
  const [kind, label] = FLOOR.test(unit) ? ['floor', FLOOR] : BUILDING.test(unit) ? ['building', BUILDING] : ['', ROOM];
  const id = unit.replace(label, '');
  if (IN_WORDS.test(id)) return `${kind}${spelledNumber(id)}`;
  const plain = fold(id).replace(/-|^0+/g, '');
  return kind + (kind === 'floor' ? plain.replace(/(?<=\d)(st|nd|rd|th|er?|\.)$|(?<=^g)round$/, '') : plain);
}

/** Takes the suites, floors and buildings out of a street, each in one spelling. */
export function readUnits(street: string): { text: string; units: string[] } {
  const units: string[] = [];
  // "Shop 2/14 Mill Road" is shop 2 at number 14.
  const text = street.replace(/(?<=^\p{L}+ \w{1,5})\/(?=\d[\w-]* \p{L})/u, ', ').replace(UNITS, (unit) => {
    units.push(unitKey(unit));
    return ' ';
  });
  return { text, units: units.sort() };
}
