import { keyOf } from '../values/words.js';

/** What a JSON key, a data attribute, a label or a column may hold, under its names from surest to least sure. */
const NAMES = {
  name: `businessname displayname name fn org tradingname title firmenname firma bezeichnung nom enseigne nombre
    company companyname business label`,
  street: `streetaddress addressline1 address1 addr1 line1 street1 streetandnumber streetline1 street streetname strasse
    strassehausnummer strasseundhausnummer strassenr strasseundnr str rue voie adresse1 thoroughfare addresslines lines
    addressline`,
  street2: `addressline2 address2 addr2 line2 street2 streetline2 extendedaddress addressextra suite unit adresszusatz
    adresse2 complement complementdadresse`,
  street3: 'addressline3 address3 addr3 line3',
  street4: 'addressline4 address4',
  street5: 'addressline5 address5',
  houseNumber: 'housenumber streetnumber streetno houseno hausnummer hausnr hnr',
  address: `fulladdress formattedaddress address addr adresse anschrift adr displayaddress addresstext postaladdress
    direccion`,
  city: 'addresslocality city locality town towncity citytown posttown suburb cityname municipality ort stadt ville commune',
  region: `addressregion statecode state stateabbr province provincecode stateprovince stateprov provincestate stateregion
    administrativearea regioncode region statename prov bundesland county st`,
  postalCode: `postalcode zipcode zip postcode zippostalcode zippostal zippostcode postalzipcode zip5 postal plz postleitzahl
    codepostal cp`,
  country: 'addresscountry countrycode country countryregion countryname countryiso land pays',
  phone: `primaryphone mainphone phone telephone phonenumber telephonenumber tel phone1 phoneno telno phonenum
    contactphone contactnumber businessphone formattedphone telefon telefonnummer rufnummer numerodetelephone telefono
    phones phonenumbers ph`,
  hours: `openinghoursspecification openinghours hours businesshours openhours openingtimes hoursofoperation tradinghours
    offnungszeiten horaires schedule`,
  latitude: 'latitude lat geolat breitengrad',
  longitude: 'longitude lng lon long geolng geolon langengrad',
  point: 'coordinates coords latlng latlong latlon geo position',
  code: 'storecode branchcode storenumber storeno filialnummer filialnr code storeid identifier number no nr num ref id',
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
const MAX_REMEMBERED = 5000;
const remembered = new Map<string, Meaning | undefined>();

/** Whether a key is just "store" or the like, which may hold a name, a number or an address. */
export const isStoreWord = (key: string): boolean => IS_STORE_WORD.test(keyOf(key));

function lookUp(text: string): Meaning | undefined {
  const key = keyOf(text.replace(/#|n°/i, ' number'));
  const exact = MEANINGS.get(key);
  if (exact) return exact;
  if (IS_STORE_WORD.test(key)) return { slot: 'name', rank: 20 };
  const bare = MEANINGS.get(key.replace(PREFIX, '')) ?? MEANINGS.get(key.replace(SUFFIX, ''));
  // "Store name" is surer than "name".
  return bare && { slot: bare.slot, rank: bare.rank - 0.5 };
}

/** What a key such as `zip_code` or a header such as "Store #" stands for. */
export function meaningOf(key: string): Meaning | undefined {
  if (key.length > 40 || key.startsWith('@')) return undefined;
  if (remembered.size > MAX_REMEMBERED) remembered.clear();
  if (!remembered.has(key)) remembered.set(key, lookUp(key));
  return remembered.get(key);
}
