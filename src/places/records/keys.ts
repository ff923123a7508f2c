import { keyOf } from '../values/words.js';

/** What a JSON key, a data attribute, a label or a column may hold, under its names from surest to least sure. */
const NAMES = {
  name: `businessname displayname name fn org tradingname nomcommercial title titel firmenname firma bezeichnung nom enseigne nombre
    company companyname business label libelle heading nm`,
  street: `streetaddress addressline1 address1 addr1 line1 ligne1 street1 streetandnumber streetline1 street streetname strasse
    strassehausnummer strasseundhausnummer strassenr strasseundnr str rue voie adresse1 thoroughfare addresslines lines
    addressline nomvoie libellevoie`,
  street2: `addressline2 address2 addr2 line2 ligne2 street2 streetline2 extendedaddress addressextra suite unit adresszusatz
    adresse2 complement complementdadresse`,
  street3: 'addressline3 address3 addr3 line3',
  street4: 'addressline4 address4',
  street5: 'addressline5 address5',
  houseNumber:
    'housenumber streetnumber buildingnumber housenameornumber streetno houseno hausnummer hausnr hnr numerovoie numvoie',
  address: `fulladdress formattedaddress address addr adresse anschrift adr displayaddress addresstext postaladdress
    direccion`,
  city: 'addresslocality city locality town towncity citytown posttown suburb cityname municipality cty ort stadt ville commune localite',
  region: `addressregion statecode state stateabbr province provincecode stateprovince stateprov provincestate stateregion
    administrativearea adminarea regioncode region statename prov territory statecd bundesland county st`,
  postalCode: `postalcode zipcode zip postcode zippostalcode zippostal zippostcode postalzipcode zip5 postalcd zipcd pcode postal plz postleitzahl
    codepostal cp`,
  country: 'addresscountry countrycode country countryregion countryname countryiso land pays',
  phone: `primaryphone mainphone phone telephone phonenumber telephonenumber tel phone1 phoneno telno phonenum
    contactphone contactnumber businessphone formattedphone telefon telefonnummer rufnummer numerodetelephone telefono
    numtel phones phonenumbers ph`,
  hours: `openinghoursspecification openinghours hours businesshours openhours openingtimes hoursofoperation tradinghours
    offnungszeiten horaires schedule`,
  latitude: 'latitude lat geolat breitengrad',
  longitude: 'longitude lng lon long geolng geolon langengrad',
  point: 'coordinates coords latlng latlong latlon geo position',
  code: 'storecode branchcode storenumber storeno filialnummer filialnr code storeid identifier number numero no nr num ref id',
  url: 'url permalink pageurl detailurl detailsurl link href website websiteurl web webseite siteweb',
};

export type Slot = keyof typeof NAMES;

export interface Meaning {
  slot: Slot;
  /** Lower is surer. */
  rank: number;
}

const MEANINGS = new Map(
  Object.entries(NAMES).flatMap(([slot, names]) =>
    names.split(/\s+/).map((name, rank) => [keyOf(name), { slot: slot as Slot, rank }] as const),
  ),
);

const STORE_WORD =
  'store|shop|location|loc|branch|restaurant|dealer|outlet|site|clinic|club|salon|venue|place|filiale?n?|markt|standort|magasin|boutiqu|agence';
const PREFIX = new RegExp(`^(?:wpsl|sl|c|field|${STORE_WORD}|address|physical|geo)(?=.{2})`);
const SUFFIX = new RegExp(`(?:du|de|dela|der)?(?:${STORE_WORD})$`);
const IS_STORE_WORD = new RegExp(`^(?:${STORE_WORD})$`);
const SOMETHING_ELSE =
  /mail|fax|billing|shipping|support|customer|manager|owner|corporate|office|hq|user|first|last|file|type|class|page|event|brand|chain|ip.?add|web|area|district|region|dep(t|artment)|pharmacy|categor|icon|image|show|ext|prefix|^(is|has)/i;
const GUESSED_RANK = 40;
const MAX_REMEMBERED = 5000;
const remembered = new Map<string, Meaning | undefined>();

/** Whether a key is just "store" or the like, which may hold a name, a number or an address. */
export const isStoreWord = (key: string): boolean => IS_STORE_WORD.test(keyOf(key));

function lookUp(text: string): Meaning | undefined {
  const key = keyOf(text.replace(/#|n°/i, ' number').replace(/^\w+:(?=\w)|[-_]value$/, ''));
  const exact = MEANINGS.get(key);
  if (exact) return exact;
  if (IS_STORE_WORD.test(key)) return { slot: 'name', rank: 20 };
  const bare = MEANINGS.get(key.replace(PREFIX, '')) ?? MEANINGS.get(key.replace(SUFFIX, ''));
  // "Store name" is surer than "name".
  return bare && { slot: bare.slot, rank: bare.rank - 0.5 };
}

/** What a header such as "Store #", or a key such as `zip_code`, stands for. */
export const meaningOf = (key: string): Meaning | undefined =>
  key.length > 40 || key.startsWith('@') ? undefined : lookUp(key);

function guess(key: string): Meaning | undefined {
  const words = key.split(/[^\p{L}\d]+|(?<=\p{Ll})(?=\p{Lu})/u).filter(Boolean);
  if (words.at(-1) === 'value') words.pop();
  if (words.length < 2 || SOMETHING_ELSE.test(key)) return undefined;
  const [last, first] = [
    meaningOf(words.slice(1).join(' ')) ?? meaningOf(words.at(-1) ?? ''),
    meaningOf(words[0] ?? ''),
  ];
  const slot =
    last && /^(name|street2?|address|city|region|postalCode|phone|latitude|longitude|hours)$/.test(last.slot)
      ? last.slot
      : undefined;
  const found = slot ?? (first?.slot === 'phone' ? first.slot : undefined);
  return found && { slot: found, rank: GUESSED_RANK };
}

/** Like `meaningOf`, but also takes a key such as `bakeryStreet` or `tel_fixe` by its telling word. */
export function meaningOfKey(key: string): Meaning | undefined {
  if (remembered.size > MAX_REMEMBERED) remembered.clear();
  if (!remembered.has(key)) remembered.set(key, meaningOf(key) ?? (key.length > 40 ? undefined : guess(key)));
  return remembered.get(key);
}
