import { describe, expect, test } from 'vitest';
import { auditStores, DEFAULT_FIELDS, findColumns, isListHeader, readList } from '../../src/places/index.js';
import { parseTable } from '../../src/tabular/index.js';

async function listOf(text, mappings: string[] = [], country = 'US') {
  const table = await parseTable(Buffer.from(text), 'list.csv', { isKnownHeader: isListHeader });
  return readList(table, findColumns(table, mappings, 'list.csv'), country);
}

describe("the company's list", () => {
  const SALEM = {
    code: '7',
    name: 'Tarnwick',
    street: '10 Mill Rd, Suite 2',
    city: 'Salem',
    region: 'MA',
    postalCode: '01970',
    phone: '+19785550100',
  };
  test.each([
    'Status,Store code,Business name,Address line 1,Address line 2,Sub-locality,Locality,Administrative area,Country / Region,Postal code,Primary phone,Additional phones\nPublished,7,Tarnwick,10 Mill Rd,Suite 2,Old Town,Salem,MA,US,1970,(978) 555-0100,9785550999',
    'Store list\n\nTel.;Store #;Location Name;Full Address;Manager phone\n9785550100;7;Tarnwick;10 Mill Rd, Suite 2, Salem, MA 01970;9785550999',
    'Store,Location,Street Address,Suite,City,ST,ZIP/Postal Code,Front desk phone,Fax\n7,Tarnwick,10 Mill Rd,2,Salem,MA,1970.0,1 978 555 0100,9785550999',
  ])('%j', async (text) => {
    expect(await listOf(text)).toMatchObject([SALEM]);
  });

  test.each([
    ['490 Oak Ave', '#4', '490 Oak Ave, #4'],
    ['4 Oak Ave', '#4', '4 Oak Ave, #4'],
    ['9 Birch Rd', '#B', '9 Birch Rd, #B'],
    ['9 Oak Ave Ste 4', '#4', '9 Oak Ave Ste 4'],
  ])('%s with the second line %s keeps its unit, once', async (first, second, street) => {
    const list = await listOf(`Name,Address 1,Address 2,City,State,Zip\nA,${first},${second},Salem,MA,01970`);
    expect(list).toMatchObject([{ street }]);
  });

  test('German headers, with the house number apart', async () => {
    const text =
      'Filial-Nr.;Filiale;Straße;Hausnummer;PLZ;Ort;Telefon;Breitengrad;Längengrad\n3;Tarnwick;Am Markt;3a;1067;Dresden;0351 5550120;51,05;13,73';
    expect(await listOf(text, [], 'DE')).toMatchObject([
      {
        code: '3',
        street: 'Am Markt 3a',
        postalCode: '01067',
        phone: '+493515550120',
        geo: { latitude: 51.05, longitude: 13.73 },
      },
    ]);
  });

  test.each([
    ['Name,Phone,Telephone\nA,9785550100,9785550101', '"Phone", "Telephone"'],
    ['Name,Phone,Phone\nA,9785550100,9785550101', '"Phone", "Phone (2)"'],
    ['Name,Billing address,Site visit address\nA,1 A St,2 B St', '"Billing address", "Site visit address"'],
    ['a,b\n1,2', 'It has "a", "b"'],
  ])('%j is refused with its headers named', async (text, message) => {
    await expect(listOf(text)).rejects.toThrow(message);
  });

  test('a mapping settles it, either way round', async () => {
    const text = 'Name,Phone,Telephone\nA,9785550100,9785550101';
    for (const mapping of ['phone=Telephone', 'Telephone=phone'])
      expect(await listOf(text, [mapping])).toMatchObject([{ phone: '+19785550101' }]);
    await expect(listOf(text, ['phone=Mobile'])).rejects.toThrow('no column "Mobile"');
  });
});

describe('matching', () => {
  const at = (street, more = {}) => ({ name: 'Tarnwick', street, city: 'Salem', postalCode: '01970', ...more });
  const audit = (listed, found, options = {}) =>
    auditStores(
      listed,
      found.map((place) => ({ sources: {}, conflicts: [], ...place })),
      { fields: DEFAULT_FIELDS, ...options },
    ).map(({ status, differences }) =>
      [status, ...differences.map(({ field, kind }) => `${field} ${kind}`)].join(': '),
    );

  test('neighbours that share a name and a call centre are paired one to one', () => {
    const phone = '+18005550100';
    const listed = [
      at('10 Mill Rd', { phone }),
      at('12 Mill Rd', { phone }),
      at('12 Mill Rd', { phone }),
      at('5 Oak St', { phone }),
    ];
    const found = [at('12 Mill Road', { phone }), at('10 Mill Road', { phone }), at('9 Elm St', { phone })];
    expect(audit(listed, found)).toEqual(['match', 'match', 'only-in-list', 'only-in-list', 'only-on-site']);
  });

  test("a store code follows a store that moved, but a database's ids are not trusted", () => {
    const listed = [at('1 Oak St', { code: '001' }), at('2 Elm St', { code: '2' })];
    expect(audit(listed, [at('7 Ash Ln', { code: '1' }), at('2 Elm St', { code: '2' })])).toEqual([
      'differs: street value',
      'match',
    ]);
    const far = { city: 'Kent', postalCode: '98032' };
    const found = [at('2 Elm St', { ...far, code: '1' }), at('1 Oak St', { code: '2' })];
    expect(audit([listed[0], at('2 Elm St', { ...far, code: '2' })], found)).toEqual(['match', 'match']);
  });

  test("a brand's bare name is its branch's, but a longer branch name is another", () => {
    const listed = [at('1 Oak St'), at('2 Elm St', { name: 'Tarnwick Harbor' })];
    const found = [at('1 Oak St', { name: 'Tarnwick Downtown' }), at('2 Elm St', { name: 'Tarnwick Harbor Outlet' })];
    expect(audit(listed, found)).toEqual(['match', 'differs: name value']);
  });

  test('spelling counts only when strict, and only the chosen fields count', () => {
    const [listed, found] = [[at('1 Oak St', { phone: '+19785550100' })], [at('1 Oak Street')]];
    expect(audit(listed, found)).toEqual(['differs: phone missing']);
    expect(audit(listed, found, { fields: ['street'] })).toEqual(['match']);
    expect(audit(listed, found, { fields: ['street'], strict: true })).toEqual(['differs: street spelling']);
  });

  test('a page that shows another phone than its markup differs, though the markup is right', () => {
    const phone = '+19785550100';
    const conflicts = [
      {
        field: 'phone',
        values: [
          { value: phone, source: 'json-ld' },
          { value: '+19785550199', source: 'text' },
        ],
      },
    ];
    expect(audit([at('1 Oak St', { phone })], [at('1 Oak St', { phone, conflicts })])).toEqual([
      'differs: phone value',
    ]);
  });
});
