import { regionPattern } from './regions.js';

const ROAD = '(?:highway|hwy|hiway|route|rte?|road|rd)\\.?';
const STATE = `(?:${regionPattern('US')})`;
const AFTER_HOUSE = '(?<=^\\S*\\d\\S* (?:(?:[NSEW]\\.?|north|south|east|west) )?)';

/** The ways to name each system of numbered roads, after USPS Publication 28, appendix F. */
const SYSTEMS = {
  interstate: `(?:interstate|i\\.?h\\.?|i)(?: ${ROAD})?`,
  us: `u\\.? ?s\\.?(?:[ -]${ROAD})?`,
  county: `(?:county|cnty|co\\.?) ${ROAD}|c\\.?r\\.?`,
  township: `(?:township|twp\\.?) ${ROAD}|tsr`,
  farm: `(?:farm[ -]to[ -]market|f\\.?m\\.?)(?: ${ROAD})?|farm ${ROAD}`,
  ranch: `(?:ranch[ -]to[ -]market|${AFTER_HOUSE}r\\.?m\\.?)(?: ${ROAD})?|ranch ${ROAD}`,
  // A state's bare name counts only where the street's name would stand: elsewhere "FL 2" is a floor.
  state: `state ${ROAD}|s\\.?[rh]\\.?|${AFTER_HOUSE}(?:st\\.? ${ROAD}|(?!NE )${STATE}(?: state)?(?: ${ROAD})?|[MK](?=-))`,
  unnamed: '(?:highway|hwy|hiway|route|rte?)\\.?',
};
export type RoadSystem = keyof typeof SYSTEMS;

const NUMBER = '(?:\\d{1,4}(?!st|nd|rd|th)[a-z]?|a1a)';
const BEFORE_NUMBER = '(?: ?[-–#] ?| no\\.? | )?';

/** The source of a pattern for a numbered road, such as "US-1" or "State Route 9". */
export const HIGHWAY = `\\b(?:${Object.values(SYSTEMS).join('|')})${BEFORE_NUMBER}${NUMBER}\\b`;

const systems = Object.entries(SYSTEMS).map(([name, source]) => `(?<${name}>${source})`);
const NAMED = new RegExp(
  `(?<=^|[\\s,])(?:${systems.join('|')})${BEFORE_NUMBER}(?<number>${NUMBER})\\b(?! (?:st|street|ave|avenue)\\b)(?: ${ROAD}(?!\\w))?`,
  'i',
);

/** Rewrites a numbered road as "hwy" and its number in one word, and tells which system it is in. */
export function readHighway(street: string): { text: string; system?: RoadSystem } {
  const match = NAMED.exec(street);
  if (!match?.groups) return { text: street };
  const { groups } = match;
  // The letter of "I-35E" is as often written apart.
  const name = `hwy x${groups.number?.replace(/(?<=\d)[nsew]$/i, ' $&')}`;
  return {
    text: street.slice(0, match.index) + name + street.slice(match.index + match[0].length),
    system: (Object.keys(SYSTEMS) as RoadSystem[]).find((system) => groups[system]),
  };
}

/** People say just "Highway 9" or "Route 9" of a US or state highway. */
export const isSameSystem = (a?: RoadSystem, b?: RoadSystem): boolean =>
  a === b || [a, b].every((system) => /us|unnamed/.test(system ?? '')) || [a, b].sort().join() === 'state,unnamed';
