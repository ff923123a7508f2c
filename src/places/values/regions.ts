import { keyOf } from './words.js';

const REGIONS = {
  US: `AL Alabama, AK Alaska, AZ Arizona, AR Arkansas, CA California/Calif, CO Colorado, CT Connecticut, DE Delaware,
    DC District of Columbia/D.C, FL Florida/Fla, GA Georgia, HI Hawaii, ID Idaho, IL Illinois, IN Indiana, IA Iowa,
    KS Kansas, KY Kentucky, LA Louisiana, ME Maine, MD Maryland, MA Massachusetts/Mass, MI Michigan, MN Minnesota,
    MS Mississippi, MO Missouri, MT Montana, NE Nebraska, NV Nevada, NH New Hampshire, NJ New Jersey/N.J,
    NM New Mexico, NY New York/N.Y, NC North Carolina/N.C, ND North Dakota, OH Ohio, OK Oklahoma, OR Oregon,
    PA Pennsylvania, RI Rhode Island, SC South Carolina, SD South Dakota, TN Tennessee, TX Texas, UT Utah, VT Vermont,
    VA Virginia, WA Washington, WV West Virginia, WI Wisconsin, WY Wyoming, PR Puerto Rico, GU Guam, VI Virgin Islands`,
  CA: `AB Alberta, BC British Columbia/Colombie-Britannique/B.C, MB Manitoba, NB New Brunswick/Nouveau-Brunswick,
    NL Newfoundland and Labrador/Newfoundland, NS Nova Scotia/Nouvelle-Écosse, NT Northwest Territories, NU Nunavut,
    ON Ontario/Ont, PE Prince Edward Island/PEI, QC Quebec/Québec/PQ, SK Saskatchewan, YT Yukon`,
  AU: `NSW New South Wales, VIC Victoria/Vic, QLD Queensland/Qld, SA South Australia, WA Western Australia,
    TAS Tasmania/Tas, ACT Australian Capital Territory, NT Northern Territory`,
  DE: `BW Baden-Württemberg, BY Bayern/Bavaria, BE Berlin, BB Brandenburg, HB Bremen, HH Hamburg, HE Hessen/Hesse,
    MV Mecklenburg-Vorpommern, NI Niedersachsen/Lower Saxony, NW Nordrhein-Westfalen/NRW/North Rhine-Westphalia,
    RP Rheinland-Pfalz, SL Saarland, SN Sachsen/Saxony, ST Sachsen-Anhalt, SH Schleswig-Holstein, TH Thüringen`,
};
type Country = keyof typeof REGIONS;

/** Each region's spellings, its code first. */
const spellingsIn = (country: Country): string[][] =>
  REGIONS[country].split(/,\s+/).map((entry) => entry.replace(' ', '/').split('/'));

const CODES = new Map(
  (Object.keys(REGIONS) as Country[]).map((country) => [
    country,
    new Map(spellingsIn(country).flatMap((names) => names.map((name) => [keyOf(name), names[0] ?? ''] as const))),
  ]),
);

const withoutCountry = (region: string): string => keyOf(region.replace(/^[A-Z]{2}-(?=[A-Z]{2,3}$)/, ''));

export const isRegionOf = (country: Country, region = ''): boolean =>
  CODES.get(country)?.has(withoutCountry(region)) === true;

/** One key for a state's name and its code. */
export function regionKey(region: string): string {
  const key = withoutCountry(region);
  return keyOf([...CODES.values()].map((codes) => codes.get(key)).find(Boolean) ?? key);
}

/** The source of a pattern for a country's regions, as an address writes them. */
export const regionPattern = (country: Country): string =>
  spellingsIn(country)
    .flat()
    .flatMap((name) => [name, name.toUpperCase()])
    .sort((a, b) => b.length - a.length)
    .join('|')
    .replaceAll('.', '\\.');

const BRITISH_COUNTY = new RegExp(
  `^(\\p{L}[\\p{L} ]*shire|(county|co\\.?) \\p{L}+|greater (london|manchester)|(east|west) (sussex|midlands|lothian)|${`
    kent essex surrey sussex devon dorset cornwall somerset norfolk suffolk cumbria merseyside middlesex northumberland
    rutland fife midlothian powys gwynedd gwent ceredigion highlands? angus moray herts hants bucks berks lancs notts
    staffs cambs oxon northants wilts glos leics lincs warks worcs beds middx england scotland wales`
    .trim()
    .replace(/\s+/g, '|')}|tyne (and|&) wear|isle of wight|northern ireland|\\p{L}+ glamorgan)$`,
  'iu',
);

export const isBritishCounty = (text: string): boolean => BRITISH_COUNTY.test(text);
