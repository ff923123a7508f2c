export interface Geo {
  latitude: number;
  longitude: number;
}

export interface Address {
  /** With its suite or unit. */
  street?: string;
  city?: string;
  region?: string;
  postalCode?: string;
  /** Two letters, such as `US`. */
  country?: string;
}

/** What is known of one store. A field that was not found is absent. */
export interface Details extends Address {
  name?: string;
  /** In E.164, such as `+12065550100`. One that is no possible number stays as it was written. */
  phone?: string;
  /** Such as `Mo-Fr 09:00-17:00; Sa 10:00-14:00`. */
  hours?: string;
  geo?: Geo;
  /** The company's own number for the store. */
  code?: string;
  url?: string;
}

export interface Conflict {
  field: string;
  values: { value: string; source: string }[];
}

export interface Place extends Details {
  /** Where each field was read, such as `json-ld` or `text`. */
  sources: Record<string, string>;
  /** Fields on which two sources disagree in substance. */
  conflicts: Conflict[];
  /** Fields that only the page's markup for search engines gives, and not its text. Absent when there are none. */
  unseen?: string[];
}

export type PlaceField = keyof Details;

export const PLACE_FIELDS = [
  'name',
  'street',
  'city',
  'region',
  'postalCode',
  'country',
  'phone',
  'hours',
  'geo',
  'code',
  'url',
] as const satisfies PlaceField[];

/** The fields that say where a store is and how to ring it. */
export const CONTACT_FIELDS = ['street', 'city', 'region', 'postalCode', 'phone'] as const satisfies PlaceField[];

export function fieldText(details: Details, field: PlaceField): string {
  const value = details[field];
  return typeof value === 'object' ? `${value.latitude}, ${value.longitude}` : (value ?? '');
}

/** Builds a place from several readings. The first that has a field gives it. */
export function combine(readings: { details: Details; source: string | Place['sources'] }[]): Place {
  const details: Details = {};
  const sources: Place['sources'] = {};
  for (const field of PLACE_FIELDS) {
    const reading = readings.find(({ details }) => details[field]);
    if (!reading) continue;
    Object.assign(details, { [field]: reading.details[field] });
    sources[field] = typeof reading.source === 'string' ? reading.source : (reading.source[field] ?? '');
  }
  return { ...details, sources, conflicts: [] };
}

/** Sets a place's value against another that `source` gives. */
export const conflictOf = (field: PlaceField, place: Omit<Place, 'conflicts'>, value = '', source = ''): Conflict => ({
  field,
  values: [
    { value: fieldText(place, field), source: place.sources[field] ?? '' },
    { value, source },
  ],
});

export const labelOf = ({ name, street, city, url }: Details): string =>
  [name, street, city].filter(Boolean).join(', ') || (url ?? '');
