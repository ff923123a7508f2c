// Store pages as chains and store platforms write them. Every business is invented, and the answers are model-labelled.
export const ld = (data) => `<script type="application/ld+json">${JSON.stringify(data)}</script>`;
export const postal = (streetAddress, addressLocality, addressRegion?, postalCode?) => ({
  '@type': 'PostalAddress',
  streetAddress,
  addressLocality,
  addressRegion,
  postalCode,
});
const attribute = (data) => JSON.stringify(data).replaceAll('"', '&quot;');

export interface Page {
  lang?: string;
  path?: string;
  title?: string;
  head?: string;
  header?: string;
  main: string;
  footer?: string;
  /** `name | street | city | region | postal code | phone`, or null for a page without a store. */
  store: string | null;
  conflicts?: string[];
}

export const urlOf = ({ path = '/stores/north' }: Page) => `https://www.tarnwick.example${path}`;

export const htmlOf = ({ lang = 'en', title = 'Tarnwick', head = '', header = '', main, footer = '' }: Page) =>
  `<!doctype html><html lang="${lang}"><head><title>${title}</title>${head}</head><body><header><a href="/">Tarnwick</a>${header}
  <nav><a href="/stores">Stores</a></nav></header><main>${main}</main><footer>${footer}<p>© 2026 Tarnwick</p></footer></body></html>`;

const H1 = '<h1>Tarnwick North</h1>';
const BALLARD = postal('915 NW 45th St', 'Seattle', 'WA', '98107');
const SEATTLE = 'Tarnwick North | 915 NW 45th St | Seattle | WA | 98107 | +12065550142';
const SHOWN = '<p>915 NW 45th St<br>Seattle, WA 98107</p>';
const STORE = { '@type': 'Store', name: 'Tarnwick North', telephone: '206-555-0142', address: BALLARD };
const OFFICE = {
  name: 'Tarnwick',
  telephone: '1-800-555-0100',
  address: postal('1 Corporate Dr', 'Boise', 'ID', '83702'),
};
const RECORD = {
  name: 'Tarnwick North',
  address1: '915 NW 45th St',
  city: 'Seattle',
  state: 'WA',
  zip: '98107',
  phone: '2065550142',
};
const SOUTH = {
  name: 'Tarnwick South',
  address1: '7 Alder Way',
  city: 'Kent',
  state: 'WA',
  zip: '98032',
  phone: '2535550111',
};
const text = (main, store, lang = 'en'): Page => ({ lang, main: H1 + main, store: `Tarnwick North | ${store}` });

export const PAGES: Record<string, Page> = {
  'US: a suite on its own line, under a mall': text(
    '<address>Northgate Mall<br>401 NE Northgate Way<br>Suite 210<br>Seattle, Washington 98125-6036</address><p>Pharmacy: (206) 555-0101</p><p>Store: (206) 555-0142</p>',
    '401 NE Northgate Way, Suite 210 | Seattle | Washington | 98125-6036 | +12065550142',
  ),
  'US: in a sentence': text(
    '<p>Open since 1998, you can find us at 10250 Santa Monica Blvd #12, Los Angeles, CA 90067, right by the fountain. Call 310.555.0177 to book.</p>',
    '10250 Santa Monica Blvd #12 | Los Angeles | CA | 90067 | +13105550177',
  ),
  'US: without commas': text(
    '<p>Address: 88 W Main St St. Charles IL 60174 630-555-0119</p>',
    '88 W Main St | St. Charles | IL | 60174 | +16305550119',
  ),
  'US: spans that a style sheet sets apart': text(
    '<div><span>2200 Broadway</span><span>New York</span><span>NY</span><span>10024</span></div><a href="tel:+12125550133">Call us</a>',
    '2200 Broadway | New York | NY | 10024 | +12125550133',
  ),
  'US: a table of labels': text(
    '<table><tr><th>Street</th><td>19 Harbor Road</td></tr><tr><th>City</th><td>Salem</td></tr><tr><th>State</th><td>MA</td></tr><tr><th>ZIP</th><td>01970</td></tr><tr><th>Fax</th><td>978-555-0101</td></tr><tr><th>Phone</th><td>978-555-0102</td></tr></table>',
    '19 Harbor Road | Salem | MA | 01970 | +19785550102',
  ),
  'US: a highway, with bars between the parts': text(
    '<p>4410 US Highway 27 N | Sebring, FL 33870 | (863) 555-0150 ext. 2</p>',
    '4410 US Highway 27 N | Sebring | FL | 33870 | +18635550150',
  ),
  'US: a grid address, and the call centre first': text(
    '<p>Questions about an order? Call 1-800-555-0100.</p><p>1150 S 300 W<br>Salt Lake City, UT 84101</p><p><i class="icon-fax"></i> 801-555-0160</p><p><i class="icon-phone"></i> 801-555-0161</p>',
    '1150 S 300 W | Salt Lake City | UT | 84101 | +18015550161',
  ),
  'US: a store that moved': text(
    '<p>We have moved from 12 Old Mill Rd, Dayton, OH 45402.</p><h2>Address</h2><p>500 Canal Street, Dayton, OH 45404</p><p>937-555-0108 (fax)<br>937-555-0107 (phone)</p>',
    '500 Canal Street | Dayton | OH | 45404 | +19375550107',
  ),
  'US: Washington': text(
    '<p>1400 K Street NW, Washington, D.C. 20005</p><dl><dt>Phone</dt><dd>+1 202 555 0165</dd></dl>',
    '1400 K Street NW | Washington | D.C | 20005 | +12025550165',
  ),
  'CA: the unit before the house': text(
    '<p>105-2310 Kingsway<br>Vancouver BC  V5R 5G9<br>Canada</p><p>Tel 604 555 0123</p>',
    '105-2310 Kingsway | Vancouver | BC | V5R 5G9 | +16045550123',
  ),
  'CA: in French': text(
    '<p>1250, boul. René-Lévesque Ouest, bureau 200<br>Montréal (Québec) H3B 4W8</p><p>Télécopieur : 514 555-0111<br>Téléphone : 514 555-0110</p>',
    '1250, boul. René-Lévesque Ouest, bureau 200 | Montréal | Québec | H3B 4W8 | +15145550110',
    'fr-CA',
  ),
  'GB: a unit in a retail park, with a county': text(
    '<p>Unit 4, Riverside Retail Park<br>Mill Lane<br>Maidstone<br>Kent<br>ME14 1XX</p><p>Tel: 01632 960 411</p>',
    'Unit 4, Riverside Retail Park, Mill Lane | Maidstone | Kent | ME14 1XX | +441632960411',
  ),
  'GB: a district between street and town': text(
    '<p>12-14 Otley Road, Headingley, Leeds LS6 2AD</p><p>Customer services 0345 600 0100</p><p>Shop: +44 (0)113 496 0000</p>',
    '12-14 Otley Road | Leeds | | LS6 2AD | +441134960000',
  ),
  'GB: a street with no number': text(
    '<p>The Old Bank, Market Street, Hebden Bridge, West Yorkshire, HX7 6AA. Telephone 01632 960222.</p>',
    'Market Street | Hebden Bridge | West Yorkshire | HX7 6AA | +441632960222',
  ),
  'GB: a street with no type': text(
    '<p>221 The Strand<br>London WC2R 1BA<br>United Kingdom</p><p>020 7946 0123</p>',
    '221 The Strand | London | | WC2R 1BA | +442079460123',
  ),
  'AU: a shop in a centre': text(
    '<p>Shop 12, 88 Wattle Street<br>Fitzroy North VIC 3068</p><p>ABN 12 345 678 901</p><p>Ph: (03) 7010 4455</p>',
    'Shop 12, 88 Wattle Street | Fitzroy North | VIC | 3068 | +61370104455',
  ),
  'AU: a slash, and Western Australia': text(
    '<p>Visit us at 3/45 Marine Pde, Cottesloe, WA, 6011</p><p>Orders 1300 975 707</p><p>P: 08 5550 1234</p>',
    '3/45 Marine Pde | Cottesloe | WA | 6011 | +61855501234',
  ),
  'AU: a corner': text(
    '<p>Cnr George &amp; Park Street, Sydney NSW 2000</p><p>Phone 02 5550 9876</p>',
    'Cnr George & Park Street | Sydney | NSW | 2000 | +61255509876',
  ),
  'DE: one line with dots': text(
    '<p>Tarnwick GmbH · Am Alten Markt 3a · D-01067 Dresden · Telefax 0351 555012-9 · Telefon 0351 555012-0</p>',
    'Am Alten Markt 3a | Dresden | | 01067 | +493515550120',
    'de',
  ),
  'DE: in a sentence': text(
    '<p>Sie finden uns in der Karl-Marx-Str. 12-14, 79098 Freiburg im Breisgau. Rufen Sie an: +49 (0) 761 / 55 50 12</p>',
    'Karl-Marx-Str. 12-14 | Freiburg im Breisgau | | 79098 | +49761555012',
    'de',
  ),
  'DE: a number in the name': text(
    '<p>Straße des 17. Juni 135<br>10623 Berlin<br>Tel. 030 23125 100</p><p>Mo–Fr 9.00–18.30 Uhr</p>',
    'Straße des 17. Juni 135 | Berlin | | 10623 | +493023125100',
    'de',
  ),
  'FR: bis, under a centre': text(
    '<p>Centre commercial Les Halles<br>12 bis, avenue du Général de Gaulle<br>13100 Aix-en-Provence Cedex 1</p><p>Tél : 04.65.71.00.12</p>',
    '12 bis, avenue du Général de Gaulle | Aix-en-Provence | | 13100 | +33465710012',
    'fr',
  ),
  'FR: no number': text(
    '<p>Retrouvez-nous : Place de la République - 42000 Saint-Étienne</p><p>+33 (0)4 65 71 11 22</p>',
    'Place de la République | Saint-Étienne | | 42000 | +33465711122',
    'fr',
  ),
  'FR: in a sentence': text(
    "<p>Notre boutique vous accueille au 7 rue d'Alsace, 75010 Paris. Appelez le 01 99 00 12 34.</p>",
    "7 rue d'Alsace | Paris | | 75010 | +33199001234",
    'fr',
  ),
  'a plain heading, with the name above the address': {
    main: '<h1>Store details</h1><p><b>Tarnwick North</b><br>915 NW 45th St<br>Seattle, WA 98107<br>(206) 555-0142</p>',
    store: SEATTLE,
  },
  'a greeting, with the name in the title': {
    title: 'Tarnwick North | Opening hours',
    main: `<h1>Welcome!</h1><h2>Find us</h2>${SHOWN}<p>(206) 555-0142</p>`,
    store: SEATTLE,
  },
  'other stores first, under no telling heading': {
    main: `<aside><a href="/stores/south">Tarnwick South</a><p>7 Alder Way, Kent, WA 98032</p><p>253-555-0111</p></aside><div>${H1}${SHOWN}<p>(206) 555-0142</p></div>`,
    store: SEATTLE,
  },
  'the head office in the content': {
    main: `${H1}<h3>Corporate office</h3><p>1 Corporate Dr, Boise, ID 83702</p><p>208-555-0100</p><h3>This store</h3>${SHOWN}<p>(206) 555-0142</p>`,
    store: SEATTLE,
  },
  'the office as a LocalBusiness on every page, the store only in text': {
    head: ld({ '@type': 'LocalBusiness', url: 'https://www.tarnwick.example/', ...OFFICE }),
    main: `${H1}${SHOWN}<p>(206) 555-0142</p>`,
    store: SEATTLE,
  },
  'JSON-LD: the store inside its organisation': {
    head: ld({ '@type': 'Organization', ...OFFICE, location: { ...STORE, '@type': 'HardwareStore' } }),
    main: H1,
    store: SEATTLE,
  },
  'JSON-LD: every branch on every page': {
    head: ld({
      '@type': 'Organization',
      ...OFFICE,
      department: [
        {
          '@type': 'Store',
          name: 'Tarnwick South',
          url: '/stores/south',
          address: postal('7 Alder Way', 'Kent', 'WA', '98032'),
        },
        { ...STORE, url: '/stores/north' },
      ],
    }),
    main: '<h1>Your store</h1>',
    store: SEATTLE,
  },
  'JSON-LD: a main entity with a department, and the address as text': {
    head: ld({
      '@type': 'WebPage',
      name: 'Store page',
      mainEntity: {
        ...STORE,
        address: '915 NW 45th St, Seattle, WA 98107, USA',
        department: { '@type': 'Pharmacy', name: 'Tarnwick Pharmacy', telephone: '206-555-0101', address: BALLARD },
      },
    }),
    main: H1,
    store: SEATTLE,
  },
  'JSON-LD: a list of phones, and an event elsewhere': {
    head: ld([
      { '@type': 'Event', name: 'Fair', location: { '@type': 'Place', name: 'Hall', address: OFFICE.address } },
      {
        ...STORE,
        telephone: undefined,
        contactPoint: [
          { '@type': 'ContactPoint', contactType: 'customer service', telephone: '+1-800-555-0100' },
          { '@type': 'ContactPoint', contactType: 'sales', telephone: '+1-206-555-0142' },
        ],
      },
    ]),
    main: H1,
    store: SEATTLE,
  },
  'JSON-LD: an organisation that is the store': {
    head: ld({ ...STORE, '@type': 'Organization' }),
    main: H1,
    store: SEATTLE,
  },
  'JSON-LD without an address, which the text gives': {
    head: ld({ ...STORE, address: undefined }),
    main: H1 + SHOWN,
    store: SEATTLE,
  },
  'microdata: only the address is marked': {
    main: `${H1}<p itemscope itemtype="https://schema.org/PostalAddress"><span itemprop="streetAddress">915 NW 45th St</span> <span itemprop="addressLocality">Seattle</span>, <span itemprop="addressRegion">WA</span> <span itemprop="postalCode">98107</span></p><p>Call (206) 555-0142</p>`,
    store: SEATTLE,
  },
  'microdata: references, and a phone in a link': {
    main: `<div itemscope itemtype="http://schema.org/Store" itemref="where"><h1 itemprop="name">Tarnwick North</h1><a itemprop="telephone" href="tel:+12065550142">Call</a></div><p id="where" itemprop="address">915 NW 45th St, Seattle, WA 98107</p>`,
    store: SEATTLE,
  },
  'RDFa with a prefix': {
    main: `<div prefix="s: http://schema.org/" typeof="s:Store"><h1 property="s:name">Tarnwick North</h1><div rel="s:address"><div typeof="s:PostalAddress"><span property="s:streetAddress">915 NW 45th St</span>, <span property="s:addressLocality">Seattle</span> <span property="s:addressRegion">WA</span> <span property="s:postalCode">98107</span></div></div><span property="s:telephone">206-555-0142</span></div>`,
    store: SEATTLE,
  },
  'h-card, with the office as another': {
    main: `<div class="h-card"><h1 class="p-name">Tarnwick North</h1><p class="p-adr h-adr"><span class="p-street-address">915 NW 45th St</span> <span class="p-locality">Seattle</span> <abbr class="p-region" title="WA">WA</abbr> <span class="p-postal-code">98107</span></p><a class="u-tel" href="tel:2065550142">206 555 0142</a></div>`,
    footer: `<p class="vcard"><span class="fn org">Tarnwick Inc.</span> <span class="adr"><span class="street-address">1 Corporate Dr</span>, <span class="locality">Boise</span>, <span class="region">ID</span> <span class="postal-code">83702</span></span></p>`,
    store: SEATTLE,
  },
  'script: all stores, and the page names one by its number': {
    path: '/stores/42',
    main: `<div id="app"></div><script>var stores=${JSON.stringify([
      { id: 7, ...SOUTH },
      { id: 42, ...RECORD },
    ])};</script>`,
    store: SEATTLE,
  },
  'script: all stores, and the page names one by its slug': {
    main: `<script type="application/json">${JSON.stringify({ byId: { a: { slug: 'south', ...SOUTH }, b: { slug: 'north', ...RECORD } } })}</script>`,
    store: SEATTLE,
  },
  "script: the visitor's chosen store is not the page's": {
    main: `<script>window.__STATE__={header:{myStore:${JSON.stringify(SOUTH)}},page:{store:${JSON.stringify(RECORD)},open:!0}}</script>`,
    store: SEATTLE,
  },
  'script: a cache of references': {
    main: `<script>window.__APOLLO_STATE__=${JSON.stringify({
      'Store:1': {
        __typename: 'Store',
        name: 'Tarnwick North',
        phone: { display: '(206) 555-0142' },
        address: { __ref: 'Address:1' },
      },
      'Address:1': { lines: ['915 NW 45th St'], city: 'Seattle', region: { isocode: 'WA' }, postalCode: '98107' },
    })}</script>`,
    store: SEATTLE,
  },
  'script: a flat list of indexes': {
    main: `<script type="application/json" id="__NUXT_DATA__">${JSON.stringify([
      ['Reactive', 1],
      { store: 2 },
      { name: 3, street: 4, city: 5, state: 6, zip: 7, phone: 8 },
      ...Object.values(RECORD),
    ])}</script>`,
    store: SEATTLE,
  },
  'script: keys that say nothing': {
    main: `<script>initMap([["Tarnwick North","915 NW 45th St","Seattle","WA","98107","(206) 555-0142",47.6615,-122.3698]])</script>`,
    store: SEATTLE,
  },
  'script: an analytics layer': {
    main: `<script>dataLayer.push({event:'view',pageName:'Store page',storeName:'Tarnwick North',storeAddress:'915 NW 45th St',storeCity:'Seattle',storeState:'WA',storeZip:98107,storePhone:'206.555.0142'});</script>`,
    store: SEATTLE,
  },
  'attributes, one for each field': {
    main: `<h1>Find us</h1><div id="map" data-store-name="Tarnwick North" data-address="915 NW 45th St" data-city="Seattle" data-state="WA" data-zip="98107" data-phone="2065550142"></div>`,
    store: SEATTLE,
  },
  'attributes of map pins, one of them active': {
    main: `<h1>Find us</h1><i class="pin" data-title="Tarnwick South" data-address="7 Alder Way, Kent, WA 98032"></i><i class="pin is-active" data-title="Tarnwick North" data-address="915 NW 45th St, Seattle, WA 98107" data-tel="2065550142"></i>`,
    path: '/stores/detail',
    store: SEATTLE,
  },
  "a component's properties": {
    main: `<store-card :store="${attribute(RECORD)}" :nearby="${attribute([SOUTH])}"></store-card>`,
    store: SEATTLE,
  },
  'other spellings are no conflict': {
    head: ld(STORE),
    main: `${H1}<p>915 Northwest 45th Street, Suite 2<br>Seattle, Washington 98107-1234</p><p>Fax 206-555-0143</p><p>+1 (206) 555 0142</p>`,
    store: SEATTLE,
  },
  "a call centre's or a counter's number is no conflict": {
    head: ld(STORE),
    main: `${H1}${SHOWN}<p>Customer care: 208-555-0100</p><p>Pharmacy 206-555-0101</p><h2>Nearby</h2><p>Kent: 253-555-0111</p>`,
    store: SEATTLE,
  },
  'another phone': {
    head: ld(STORE),
    main: `${H1}${SHOWN}<p>(206) 555-0199</p>`,
    store: SEATTLE,
    conflicts: ['phone'],
  },
  'another ZIP code': {
    head: ld(STORE),
    main: `${H1}<p>915 NW 45th St, Seattle, WA 98170</p>`,
    store: SEATTLE,
    conflicts: ['postalCode'],
  },
  'another house, shown without its city': {
    head: ld(STORE),
    main: `${H1}<p>951 NW 45th Street</p>`,
    store: SEATTLE,
    conflicts: ['street'],
  },
  'a move that the markup missed': {
    head: ld(STORE),
    main: `${H1}<p>20 Leary Ave, Seattle, WA 98103</p><p>206-555-0142</p>`,
    store: SEATTLE,
    conflicts: ['street', 'postalCode'],
  },
  "another branch's name": {
    head: ld(STORE),
    main: `<h1>Tarnwick Fremont</h1>${SHOWN}`,
    store: SEATTLE,
    conflicts: ['name'],
  },
  'a link that dials another number': {
    main: `${H1}${SHOWN}<a href="tel:2065550199">(206) 555-0142</a>`,
    store: SEATTLE,
    conflicts: ['phone'],
  },
  'no store: a contact page': {
    path: '/contact',
    main: '<h1>Contact us</h1><p>Tarnwick<br>1 Corporate Dr<br>Boise, ID 83702</p><p>208-555-0100, Mon-Fri 9am-5pm</p>',
    store: null,
  },
  'no store: a job': {
    path: '/careers/cashier',
    head: ld({ '@type': 'JobPosting', title: 'Cashier', jobLocation: { '@type': 'Place', address: BALLARD } }),
    main: `<h1>Cashier</h1>${SHOWN}`,
    store: null,
  },
  'no store: a post, on a site that marks every page': {
    path: '/blog/spring',
    head: ld({ '@type': 'LocalBusiness', ...OFFICE }),
    main: '<h1>Spring fair</h1><p>Meet us at 20 Leary Ave, Seattle, WA 98103. Call 206-555-0170.</p>',
    store: null,
  },
  'no store: it has closed': {
    main: `${H1}<p>This store has permanently closed.</p><h2>Your nearest stores</h2><p>7 Alder Way, Kent, WA 98032</p>`,
    store: null,
  },
  'no store: a directory of cities': {
    path: '/stores/wa',
    head: ld({ '@type': 'LocalBusiness', ...OFFICE }),
    main: '<h1>Stores in Washington</h1><ul><li><a href="/stores/wa/kent">Kent</a> (2)</li></ul>',
    footer: '<p>Tarnwick, 1 Corporate Dr, Boise, ID 83702</p>',
    store: null,
  },
};
