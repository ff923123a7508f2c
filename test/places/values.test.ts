import fc from 'fast-check';
import { expect, test } from 'vitest';
import { extractPlaces } from '../../src/places/index.js';
import { findAddresses } from '../../src/places/values/address.js';
import { readHours } from '../../src/places/values/hours.js';
import { toE164 } from '../../src/places/values/phone.js';
import { isSame } from '../../src/places/values/same.js';

test.each([
  ['street', '915 NW 45th St Ste 2', '915 Northwest 45th Street, Suite 2'],
  ['street', '915 N.W. 45 St. #2', 'Unit 2, 915 North West 45th St'],
  ['street', '2/915 Marine Pde', 'Shop 2, 915 Marine Parade'],
  ['street', '105-2310 Kingsway', '2310 Kingsway, Unit 105'],
  ['street', '1 Fifth Avenue, 2nd Floor', '1 5th Ave Fl 2'],
  ['street', '12 Saint John’s Rd', '12 St. Johns Road'],
  ['street', '401 Mill Rd, Northgate Mall', '401 Mill Road'],
  ['street', '12 Main St Suite B', '12 Main Street, Ste. b'],
  ['street', '12 Main St, Suite E', '12 MAIN ST STE E'],
  ['street', '4410 US Highway 27 N', '4410 Hwy 27 North'],
  ['street', 'Karl-Marx-Straße 12 a', 'Karl Marx Str.12A'],
  ['street', 'Mühlenstraße 3', 'Muehlenstr. 3'],
  ['street', '12 bis, bd du Général de Gaulle', '12B boulevard General De Gaulle'],
  ['street', '4 rue Ste-Catherine', '4, r. Sainte Catherine'],
  ['street', '100 US Highway 1', '100 US-1'],
  ['street', '100 U.S. Route 1 North', '100 US 1 N'],
  ['street', '100 SR 9', '100 State Route 9'],
  ['street', '100 State Road 9, Suite 4', '100 FL-9 #4'],
  ['street', '100 Route 9W', '100 NY 9W'],
  ['street', '100 N I-35', '100 North Interstate Highway 35'],
  ['street', '100 I-35E', '100 IH 35 East'],
  ['street', '100 FM 1960 Rd W', '100 Farm to Market Road 1960 West'],
  ['street', '100 CR 12', '100 County Road 12'],
  ['street', '100 MLK Blvd', '100 Dr. Martin Luther King, Jr. Boulevard'],
  ['street', '100 M.L. King Jr Dr', '100 MLK Drive'],
  ['street', 'One Market Plaza', '1 Market Plz'],
  ['street', 'Suite 5, Twenty-One Oak Street', '21 Oak St Ste Five'],
  ['street', '12 Oak St, Second Floor', '12 Oak St Fl 2'],
  ['street', '12 Oak St, Ground Floor', 'Level G, 12 Oak St'],
  ['street', '12 W Forty-Second St', '12 West 42nd Street'],
  ['street', '12 Sixteenth Ave', '12 16th Ave'],
  ['street', '12 Sixtieth Ave', '12 60th Ave'],
  ['street', '12 W Eight Mile Rd', '12 W 8 Mile Road'],
  ['street', '12 Cedar Springs Trace', '12 Cedar Spgs Trce'],
  ['street', '12 Oak St Lot 4', '12 Oak St #4'],
  ['street', '12 Oak St Basement', '12 Oak St Bsmt'],
  ['city', 'St. Louis', 'SAINT LOUIS'],
  ['city', 'Frankfurt', 'Frankfurt am Main'],
  ['region', 'Québec', 'QC'],
  ['region', 'Western Australia', 'WA'],
  ['postalCode', '02134-1234', '2134'],
  ['postalCode', 'ls63aa', 'LS6 3AA'],
  ['name', 'Pargeter & Lowe', 'Pargeter and Lowe Didsbury'],
  ['url', 'http://www.a.example/x/?utm_source=g', 'https://a.example/x'],
] as const)('%s: "%s" is "%s"', (field, a, b) => {
  expect(isSame(field, { [field]: a }, { [field]: b })).toBe(true);
});

test.each([
  ['street', '915 NW 45th St Ste 2', '951 NW 45th St Ste 2'],
  ['street', '915 NW 45th St Ste 2', '915 NW 45th St Ste 3'],
  ['street', '915 NW 45th St Ste 2', '915 NW 45th St'],
  ['street', '915 NW 45th St', '915 NE 45th St'],
  ['street', '915 NW 45th St', '915 NW 45th Ave'],
  ['street', '45 12th St', '12 45th St'],
  ['street', '2 Main St Suite 915', '915 Main St Suite 2'],
  ['street', '12 Main St Suite A', '12 Main St Suite B'],
  ['street', 'Hauptstraße 12', 'Hauptstraße 12a'],
  ['street', '12 Mill Rd, Riverside Park', '12 Oak Rd, Riverside Park'],
  ['street', '12 Oak St Fl 2', '12 Oak St Ste 2'],
  ['street', '12 Oak St Bldg 2 Ste 3', '12 Oak St Bldg 3 Ste 2'],
  ['street', '12 Oak St, Second Floor', '12 Oak St, Third Floor'],
  ['street', '12 Oak St, Second Floor', '12 Oak St'],
  ['street', '100 US-1', '100 SR 1'],
  ['street', '100 US-1', '100 US-11'],
  ['street', '100 County Road 9', '100 Highway 9'],
  ['street', '100 I-35E', '100 I-35W'],
  ['street', '1 US-100', '100 US-1'],
  ['street', 'One Market Plaza', 'Two Market Plaza'],
  ['city', 'York', 'New York'],
  ['postalCode', '98107', '98170'],
  ['name', 'Tarnwick North', 'Tarnwick South'],
] as const)('%s: "%s" is not "%s"', (field, a, b) => {
  expect(isSame(field, { [field]: a }, { [field]: b })).toBe(false);
});

test.each([
  ['1-800-FLOWERS', 'US', '+18003569377'],
  ['(206) 555-0142 x12', 'US', '+12065550142'],
  ['0049 221 4710335', 'US', '+492214710335'],
  ['442079460123', 'US', '+442079460123'],
  ['1134960218', 'GB', '+441134960218'],
  ['206-555-0142 / 206-555-0143', 'US', '+12065550142'],
  ['555-01', 'US', '555-01'],
])('the phone %s in %s is %s', (written, country, phone) => {
  expect(toE164(written, country)).toBe(phone);
});

test.each<[unknown, string | undefined]>([
  ['Monday to Friday 9am – 5:30pm\nSat 10-4\nSunday: Closed', 'Mo-Fr 09:00-17:30; Sa 10:00-16:00'],
  ['Mo–Fr 9.00–12.00 und 14.00–18.30 Uhr', 'Mo-Fr 09:00-12:00,14:00-18:30'],
  ['Du mardi au samedi, de 9h30 à 19h', 'Tu-Sa 09:30-19:00'],
  [['Mo,We 09:00-17:00', 'Su 00:00-23:59'], 'Mo 09:00-17:00; We 09:00-17:00; Su 00:00-24:00'],
  [
    [{ dayOfWeek: ['https://schema.org/Monday', 'Tuesday'], opens: '09:00:00', closes: '17:00:00' }],
    'Mo-Tu 09:00-17:00',
  ],
  [{ 'Sunday hours': 'x', 'Monday hours': '09:00-19:00' }, 'Mo 09:00-19:00'],
  ['Call 206-555-0142 on Monday', undefined],
])('hours %j', (written, hours) => {
  expect(readHours(written as never)).toBe(hours);
});

test.each([
  ['12 Oak Lane, Suite 1000, Salem, OR 97301', '12 Oak Lane, Suite 1000', 'Salem', '97301'],
  ['12 Oak Lane #1000\nSalem, OR', '12 Oak Lane #1000', 'Salem', undefined],
  ['12 Oak Lane, Suite 1000, Victoria, TX 77901', '12 Oak Lane, Suite 1000', 'Victoria', '77901'],
  ['12 Oak Lane, Unit 1200, Toronto, ON M5V 2T6', '12 Oak Lane, Unit 1200', 'Toronto', 'M5V 2T6'],
  ['12 Oak Lane, PO Box 1000, Salem, OR 97301', '12 Oak Lane', 'Salem', '97301'],
  ['12 Oak Lane, Third Floor, Salem, OR 97301', '12 Oak Lane, Third Floor', 'Salem', '97301'],
  ['4400 FM 1960, Houston, TX 77068', '4400 FM 1960', 'Houston', '77068'],
  ['4400 US-1 Vero Beach, FL 32960', '4400 US-1', 'Vero Beach', '32960'],
  ['Three Embarcadero Center, San Francisco, CA 94111', 'Three Embarcadero Center', 'San Francisco', '94111'],
  ['Hauptstraße 12, 10115 Berlin, DE', 'Hauptstraße 12', 'Berlin', '10115'],
])('the address %j', (text, street, city, postalCode) => {
  expect(findAddresses(text).map(({ address }) => address)).toMatchObject([{ street, city, postalCode }]);
});

test('any mix of address parts gives addresses in order, and never throws', () => {
  const part = fc.constantFrom(
    '12',
    'Main',
    'St',
    'Suite',
    'WA',
    '98107',
    'LS6 3AA',
    'rue',
    'Köln',
    'Tel',
    '#',
    ',',
    '\n',
    '<br>',
    '<h1>',
    '$&',
  );
  const check = fc.property(fc.array(part, { maxLength: 30 }), (parts) => {
    const text = parts.join(' ');
    const offsets = findAddresses(text).flatMap(({ start, end }) => [start, end]);
    expect(offsets).toEqual(offsets.toSorted((a, b) => a - b));
    for (const place of extractPlaces(text, { url: 'https://a.example/stores/1' })) expect(place.street).toBeTruthy();
  });
  fc.assert(check);
});
