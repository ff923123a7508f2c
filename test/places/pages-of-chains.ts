// A second set of invented pages, each with a trap that real sites set. The answers are model-labelled.
import { ld, type Page, postal } from './pages.js';

const KEW = 'Tarnwick Kew | 27 Linden Road | Richmond | | TW9 3BQ | +442079460555';
const KEW_DATA = {
  name: 'Tarnwick Kew',
  telephone: '020 7946 0555',
  address: postal('27 Linden Road', 'Richmond', undefined, 'TW9 3BQ'),
};
const KEW_TEXT = '<p>27 Linden Rd, Richmond, TW9 3BQ</p>';
const GLEBE = 'Tarnwick Glebe | 140 Ferry Street | Glebe | NSW | 2037 | +61255501400';
const GLEBE_DATA = {
  '@type': 'Pharmacy',
  name: 'Tarnwick Glebe',
  telephone: '(02) 5550 1400',
  address: postal('140 Ferry Street', 'Glebe', 'NSW', '2037'),
};
const MAINZ = 'Tarnwick Mainz | Rheinallee 8 | Mainz | | 55116 | +496131555080';
const NANTES = 'Tarnwick Nantes | 9 rue Crébillon | Nantes | | 44000 | +33261910909';
const TEMPE = 'Tarnwick Tempe | 60 E Rio Pkwy, Suite 110 | Tempe | AZ | 85281 | +14805550160';
const TEMPE_DATA = {
  '@type': 'Dentist',
  name: 'Tarnwick Tempe',
  telephone: '+1 480-555-0160',
  address: postal('60 E Rio Pkwy, Suite 110', 'Tempe', 'AZ', '85281'),
};
const TEMPE_TEXT = '<p>60 East Rio Parkway #110<br>Tempe, Arizona 85281</p>';
const raw = (text) => `<script type="application/ld+json">${text}</script>`;

export const CHAIN_PAGES: Record<string, Page> = {
  'a graph from an SEO plug-in': {
    path: '/kew/',
    head: `<meta property="og:type" content="article">${ld({
      '@graph': [
        { '@type': 'Article', headline: 'Kew', publisher: { '@id': '#org' } },
        {
          '@type': 'Organization',
          '@id': '#org',
          name: 'Tarnwick',
          telephone: '0345 600 0100',
          address: { '@id': '#hq' },
        },
        { ...postal('1 Kings Yard', 'London', undefined, 'N1 9AG'), '@id': '#hq' },
        { '@type': ['Place', 'HairSalon'], ...KEW_DATA, parentOrganization: { '@id': '#org' } },
      ],
    })}`,
    main: '<h1>Hairdressers in Kew</h1>',
    store: KEW,
  },
  'neighbours marked up before the store': {
    path: '/stores/2037',
    head: ld([
      {
        '@type': 'ItemList',
        name: 'Nearby',
        itemListElement: [
          {
            '@type': 'ListItem',
            item: {
              ...GLEBE_DATA,
              name: 'Tarnwick Ultimo',
              telephone: '02 5550 1999',
              address: postal('3 Bay St', 'Ultimo', 'NSW', '2007'),
            },
          },
        ],
      },
      GLEBE_DATA,
    ]),
    main: '<h1>Chemist in Glebe</h1>',
    store: GLEBE,
  },
  'two businesses, and only the office has a legal name': {
    path: '/stores/81',
    head:
      ld({
        ...TEMPE_DATA,
        name: 'Tarnwick Dental Partners LLC',
        telephone: '602-555-0100',
        address: postal('1 Central Ave', 'Phoenix', 'AZ', '85004'),
      }) + ld(TEMPE_DATA),
    main: '<h1>Book a visit</h1>',
    store: TEMPE,
  },
  'a bare brand at the office, shown in the footer': {
    head: ld({
      '@type': 'Store',
      name: 'Tarnwick',
      telephone: '020 7946 0001',
      address: postal('1 Kings Yard', 'London', undefined, 'N1 9AG'),
    }),
    main: `<h1>Tarnwick Kew</h1>${KEW_TEXT}<p>020 7946 0555</p>`,
    footer: '<p>Tarnwick, 1 Kings Yard, London N1 9AG. 020 7946 0001</p>',
    store: KEW.replace('Road', 'Rd'),
  },
  "the office's number in the store's markup": {
    head: ld({
      '@type': 'Store',
      ...KEW_DATA,
      telephone: undefined,
      branchOf: { '@type': 'Organization', name: 'Tarnwick', telephone: '020 7946 0001' },
    }),
    main: `<h1>Tarnwick Kew</h1><p>Call the shop on 020 7946 0555</p>`,
    store: KEW,
  },
  'an address as text with line breaks': {
    lang: 'de',
    head: ld({
      '@type': 'Store',
      name: 'Tarnwick Mainz',
      telephone: ['06131 555080', '06131 555081'],
      address: 'Rheinallee 8\n55116 Mainz\nDeutschland',
    }),
    main: '<h1>Filiale</h1>',
    store: MAINZ,
  },
  'an address as text without commas': {
    head: ld({ ...GLEBE_DATA, address: '140 Ferry Street Glebe NSW 2037 Australia' }),
    main: '',
    store: GLEBE,
  },
  'the state and ZIP code inside the city': {
    head: ld({
      ...TEMPE_DATA,
      address: { streetAddress: ['60 E Rio Pkwy', 'Suite 110'], addressLocality: 'Tempe, AZ 85281' },
    }),
    main: '',
    store: TEMPE,
  },
  'an address as text that starts with the name': {
    head: ld({ ...TEMPE_DATA, address: 'Tarnwick Tempe, 60 E Rio Pkwy, Suite 110, Tempe, AZ, 85281, United States' }),
    main: '',
    store: TEMPE,
  },
  'JSON-LD with comments, single quotes and a raw line break': {
    head: raw(
      `<!-- { // store\n '@type': 'Store', 'name': 'Tarnwick Kew', "description": "a\nb", telephone: '020 7946 0555', 'address': {'streetAddress': '27 Linden Road', 'addressLocality': 'Richmond', 'postalCode': 'TW9 3BQ',}, } -->`,
    ),
    main: '',
    store: KEW,
  },
  'JSON-LD with two objects in one block': {
    head: raw(`{"@type":"WebSite","name":"Tarnwick"}${JSON.stringify(GLEBE_DATA)}`),
    main: '',
    store: GLEBE,
  },
  'JSON-LD with its quotes escaped as HTML': {
    head: raw(JSON.stringify(GLEBE_DATA).replaceAll('"', '&quot;')),
    main: '',
    store: GLEBE,
  },
  'JSON-LD with a bare quote, a missing comma and a missing value': {
    head: raw(
      JSON.stringify(GLEBE_DATA, null, 1).replace(
        '"name"',
        '"description": "The "best" chemist, 12" rulers",\n"image": ,\n"priceRange": "$"\n"name"',
      ),
    ),
    main: '',
    store: GLEBE,
  },
  'JSON-LD cut off at the end': { head: raw(JSON.stringify(GLEBE_DATA).slice(0, -2)), main: '', store: GLEBE },
  'microdata on the whole page, with products and crumbs': {
    main: `<div itemscope itemtype="http://schema.org/AutoRepair"><ol itemscope itemtype="http://schema.org/BreadcrumbList"><li itemprop="name">Home</li></ol><h1 itemprop="name">Tarnwick Mainz</h1><span itemprop="streetAddress">Rheinallee 8</span> <span itemprop="postalCode">55116</span> <span itemprop="addressLocality">Mainz</span><p>Fax <span itemprop="faxNumber">06131 555089</span> Tel. <span itemprop="telephone">06131 / 55 50 80</span></p><div itemprop="department" itemscope itemtype="http://schema.org/AutoWash"><span itemprop="name">Waschstraße</span> <span itemprop="telephone">06131 555085</span></div></div>`,
    lang: 'de',
    store: MAINZ,
  },
  'RDFa in the old vocabulary': {
    lang: 'fr',
    main: `<div xmlns:v="http://rdf.data-vocabulary.org/#" typeof="v:Organization"><h1 property="v:name">Tarnwick Nantes</h1><div rel="v:address"><div typeof="v:Address"><span property="v:street-address">9 rue Crébillon</span> <span property="v:postal-code">44000</span> <span property="v:locality">Nantes</span></div></div><span property="v:tel">02 61 91 09 09</span></div>`,
    store: NANTES,
  },
  "an hCard with a manager's card inside": {
    main: `<h1>Our practice</h1><div class="vcard"><a class="url fn org" href="/stores/north">Tarnwick Tempe</a><p class="adr"><span class="street-address">60 E Rio Pkwy</span> <span class="extended-address">Suite 110</span> <span class="locality">Tempe</span> <abbr class="region" title="AZ">Ariz.</abbr> <span class="postal-code">85281</span></p><p class="agent vcard">Manager: <span class="fn">Ana Ruiz</span> <span class="tel">480-555-0177</span></p><p class="tel"><abbr class="type" title="fax">F</abbr> <span class="value">480-555-0161</span></p><p class="tel"><abbr class="type" title="work">T</abbr> <span class="value">480-555-0160</span></p></div>`,
    store: TEMPE,
  },
  'script: French keys': {
    lang: 'fr',
    main: `<script>var magasin = {libelle:'Tarnwick Nantes', adresse:{numero:9, voie:'rue Crébillon', code_postal:'44000', ville:'Nantes'}, tel_fixe:'0261910909'};</script>`,
    store: NANTES,
  },
  'script: typed phones, and an address in two levels': {
    main: `<script type="application/json">${JSON.stringify({
      data: {
        site: { name: 'Tarnwick' },
        result: {
          title: 'Tarnwick Glebe',
          contacts: [
            { type: 'fax', value: '02 5550 1401' },
            { type: 'phone', value: '02 5550 1400' },
          ],
          location: {
            address: {
              addressLine: '140 Ferry Street',
              suburb: 'Glebe',
              state: { code: 'NSW', name: 'New South Wales' },
              postcode: 2037,
            },
          },
        },
      },
    })}</script>`,
    store: GLEBE,
  },
  'script: the current id beside all stores': {
    path: '/stores/view',
    main: `<script>window.__INITIAL_STATE__=${JSON.stringify({
      stores: {
        currentId: 'b7',
        entities: {
          a1: { id: 'a1', name: 'Tarnwick Soho', street: '2 Dean Street', town: 'London', postcode: 'W1D 3RB' },
          b7: {
            id: 'b7',
            name: 'Tarnwick Kew',
            street: '27 Linden Road',
            town: 'Richmond',
            postcode: 'TW9 3BQ',
            tel: '02079460555',
          },
        },
      },
    })}</script>`,
    store: KEW,
  },
  'script: a flag on one of all stores': {
    path: '/stores/view',
    main: `<script>app.init(${JSON.stringify([
      { name: 'Tarnwick Soho', address: '2 Dean Street, London W1D 3RB', isCurrent: false },
      { name: 'Tarnwick Kew', address: '27 Linden Road, Richmond TW9 3BQ', phone: '02079460555', isCurrent: true },
    ])})</script>`,
    store: KEW,
  },
  'script: JSON in a percent-encoded string': {
    main: `<script>window.__DATA__=JSON.parse(decodeURIComponent("${encodeURIComponent(JSON.stringify({ store: GLEBE_DATA }))}"))</script>`,
    store: GLEBE,
  },
  'script: one assignment for each field': {
    main: `<script>var storeName = "Tarnwick Kew"; var storeAddress = "27 Linden Road"; var storeTown = "Richmond"; var storePostcode = "TW9 3BQ"; var storePhone = "020 7946 0555";</script>`,
    store: KEW,
  },
  "script: the site's settings hold the office": {
    main: `<script>window.config=${JSON.stringify({ settings: { contact: { name: 'Tarnwick', street: '1 Kings Yard', city: 'London', postcode: 'N1 9AG', phone: '020 7946 0001' } }, page: { branch: { heading: 'Tarnwick Kew', addressLines: ['27 Linden Road', 'Richmond', 'TW9 3BQ'], contactDetails: { telephone: '020 7946 0555' } } } })}</script>`,
    store: KEW,
  },
  'attributes with a prefix of their own, and the phone on a button': {
    main: `<section data-praxis-name="Tarnwick Mainz" data-praxis-street="Rheinallee 8" data-praxis-zip="55116" data-praxis-city="Mainz"><h1>Ihre Praxis</h1><button data-phone-number="06131555080">Anrufen</button></section>`,
    lang: 'de',
    store: MAINZ,
  },
  "attributes of the header's chosen store and of the page's": {
    header: '<span data-store-name="Tarnwick Mesa" data-address="4 Main St, Mesa, AZ 85201">My store</span>',
    main: `<div data-location='{"label":"Tarnwick Tempe","addr":{"line_1":"60 E Rio Pkwy","line_2":"Suite 110","locality":"Tempe","admin_area":"AZ","postal":"85281"},"phones":{"fax":"4805550161","main":"4805550160"}}'></div>`,
    store: TEMPE,
  },
  'text: a heading that is only the place': {
    title: 'Tarnwick Glebe – opening hours',
    main: '<h1>Glebe</h1><dl><dt>Address</dt><dd>140 Ferry Street<br>GLEBE, NSW 2037</dd><dt>Fax</dt><dd>02 5550 1401</dd><dt>Phone</dt><dd>02 5550 1400</dd></dl>',
    store: GLEBE.replace('| Glebe', '| GLEBE'),
  },
  'text: a town in the heading': {
    main: '<h1>Tarnwick in Mainz</h1><table><tr><td>Adresse</td><td>Rheinallee 8 in 55116 Mainz</td></tr><tr><td>Telefon</td><td>(06131) 55 50 80</td></tr></table><p>Parkhaus: Holzstraße 4, 55116 Mainz</p>',
    lang: 'de',
    store: MAINZ.replace('Tarnwick', 'Tarnwick in'),
  },
  'text: the phone far above the address, and a neighbour between': {
    main: '<div><h1>Tarnwick Nantes</h1><a href="tel:0261910909">Appeler</a></div><div><h2>Découvrez aussi</h2><p><a href="/stores/reze">Rezé</a> 2 rue Hugo, 44400 Rezé 02 61 91 00 00</p></div><div><h2>Accès</h2><p>9 rue Crébillon 44000 Nantes</p></div>',
    lang: 'fr',
    store: NANTES,
  },
  'text: a mailing address after the real one': {
    main: `<h1>Tarnwick Tempe</h1><p>60 E Rio Pkwy, Suite 110, Tempe, AZ 85281</p><p>Mail: PO Box 99, Tempe, AZ 85280</p><p>Billing questions: (602) 555-0100<br>Appointments: (480) 555-0160</p>`,
    store: TEMPE,
  },
  'text: lower-case postcode, and an icon for a label': {
    main: '<h1>Tarnwick Kew</h1><p>📍 27 Linden Road, Richmond tw9 3bq</p><p>☎ +44 20 7946 0555 · Open 9.00-17.30</p>',
    store: KEW.replace('TW9 3BQ', 'tw9 3bq'),
  },
  'text: the address only in the footer of a branch site': {
    path: '/kew',
    main: '<h1>Tarnwick Kew</h1><p>Flowers for every day.</p>',
    footer: '<p>Tarnwick Kew, 27 Linden Road, Richmond TW9 3BQ<br>Tel 020 7946 0555</p>',
    store: KEW,
  },
  "text: the store's phone in the site's header": {
    header: '<a href="tel:+14805550160">Call Tempe: 480-555-0160</a>',
    main: '<h1>Tarnwick Tempe</h1><p>60 E Rio Pkwy, Suite 110, Tempe, AZ 85281</p>',
    store: TEMPE,
  },
  'conflict: a new number in a notice': {
    head: ld(TEMPE_DATA),
    main: `<h1>Tarnwick Tempe</h1>${TEMPE_TEXT}<p>Our customers can now reach the front desk at <a href="tel:4805550188">480.555.0188</a>.</p>`,
    store: TEMPE,
    conflicts: ['phone'],
  },
  'conflict: the old number lives on in the link': {
    head: ld(TEMPE_DATA),
    main: `<h1>Tarnwick Tempe</h1>${TEMPE_TEXT}<a href="tel:4805550160">(480) 555-0188</a>`,
    store: TEMPE,
    conflicts: ['phone'],
  },
  'conflict: the markup has the fax': {
    head: ld(GLEBE_DATA),
    main: '<h1>Tarnwick Glebe</h1><p>Phone (02) 5550 1488 Fax (02) 5550 1400</p>',
    store: GLEBE,
    conflicts: ['phone'],
  },
  'conflict: another suite': {
    head: ld(TEMPE_DATA),
    main: `<h1>Your dentist</h1>${TEMPE_TEXT.replace('110', '210')}`,
    store: TEMPE,
    conflicts: ['street'],
  },
  'conflict: a move, under a plain heading and without a phone': {
    head: ld({ '@type': 'Store', ...KEW_DATA }),
    main: '<h1>Visit us in Kew</h1><p>3 Station Parade, Richmond, TW9 3PS</p>',
    store: KEW,
    conflicts: ['street', 'postalCode'],
  },
  'conflict: hidden microdata': {
    main: `<div itemscope itemtype="https://schema.org/Store" style="display:none"><span itemprop="name">Tarnwick Kew</span><span itemprop="address">27 Linden Road, Richmond, TW9 3BQ</span><span itemprop="telephone">020 7946 0555</span></div><h1>Tarnwick Kew</h1><p>72 Linden Road, Richmond, TW9 3BQ</p><p>020 7946 0556</p>`,
    store: KEW,
    conflicts: ['street', 'phone'],
  },
  'conflict: a move that names the old address too': {
    head: ld({ '@type': 'Store', ...KEW_DATA }),
    main: '<h1>Tarnwick Kew</h1><p>We have moved from 27 Linden Road.</p><p>Now at 3 Station Parade, Richmond, TW9 3BQ</p>',
    store: KEW,
    conflicts: ['street'],
  },
  'no conflict: a suburb, a mall and a slogan': {
    head: ld({ '@type': 'Store', ...KEW_DATA }),
    main: '<h1>Tarnwick Garden Centre</h1><p>Unit 2, The Maltings<br>27 Linden Rd<br>Kew<br>Surrey<br>TW9 3BQ</p>',
    store: KEW.replace('| |', '| Surrey |'),
  },
  'text: a store number above, and a neighbour before the phone': {
    main: '<h1>Tarnwick Tempe</h1><p>Store #0412</p><p>60 E Rio Pkwy, Suite 110, Tempe, AZ 85281</p><h4>Shops you might like</h4><p>4 Main St, Mesa, AZ 85201 480-555-0101</p><h4>Contact</h4><p>480/555-0160</p>',
    store: TEMPE,
  },
  'text: a city block': {
    main: '<h1>Tarnwick Mannheim</h1><p>P7, 15<br>68161 Mannheim</p><p>Telefon 0621 555120</p>',
    lang: 'de',
    store: 'Tarnwick Mannheim | P7, 15 | Mannheim | | 68161 | +49621555120',
  },
  'script: short keys, on a page whose URL says nothing': {
    path: '/s/77',
    main: '<script>start({loc:{nm:"Tarnwick Glebe",addr1:"140 Ferry Street",cty:"Glebe",st:"NSW",zip:"2037",ph:"0255501400"}})</script>',
    store: GLEBE,
  },
  'an attribute with bars between its values': {
    main: '<div data-marker="Tarnwick Glebe|140 Ferry Street|Glebe|NSW|2037|02 5550 1400"></div>',
    store: GLEBE,
  },
  'attributes spread over several elements': {
    main: '<h1>Tarnwick Kew</h1><div data-street="27 Linden Road"><i data-town="Richmond"></i><i data-postcode="TW9 3BQ"></i></div><a data-phone="02079460555">Call</a>',
    store: KEW,
  },
  "conflict: a service desk in the store's own area code": {
    head: ld(TEMPE_DATA),
    main: `<h1>Tarnwick Tempe</h1>${TEMPE_TEXT}<p>Customer service: (480) 555-0177</p>`,
    store: TEMPE,
    conflicts: ['phone'],
  },
  'no store: a support desk under a directory': {
    path: '/locations',
    main: '<h1>Locations</h1><h3>Tarnwick Support</h3><p>400 Commerce Dr, Albany, NY 12205</p><p>1-888-555-0100</p>',
    store: null,
  },
  'no store: a head office under a store path': {
    path: '/locations/head-office',
    main: '<h1>Head office</h1><p>1 Kings Yard, London N1 9AG</p><p>020 7946 0001. This is not a shop.</p>',
    store: null,
  },
  'no store: an empty search, with the office in script and text': {
    path: '/stores?q=ely',
    main: `<h1>Store finder</h1><p>No results. Contact Tarnwick Ltd, 1 Kings Yard, London N1 9AG.</p><script>var state={results:[],company:{name:'Tarnwick Ltd',street:'1 Kings Yard',city:'London',zip:'N1 9AG'}}</script>`,
    store: null,
  },
  'no store: a missing store page on a site that marks every page': {
    path: '/stores/999',
    head: ld({
      '@type': 'LocalBusiness',
      name: 'Tarnwick',
      url: 'https://www.tarnwick.example/',
      telephone: '020 7946 0001',
      address: postal('1 Kings Yard', 'London', undefined, 'N1 9AG'),
    }),
    main: '<h1>Page not found</h1>',
    store: null,
  },
  'no store: an imprint': {
    path: '/de/rechtliches',
    lang: 'de',
    main: '<h1>Impressum</h1><p>Tarnwick GmbH<br>Werkstraße 1<br>55120 Mainz</p><p>Telefon 06131 555000</p>',
    store: null,
  },
  'no store: a call centre': {
    path: '/service',
    main: '<h1>Wir sind für Sie da</h1><p>Tarnwick Kundencenter<br>Werkstraße 1<br>55120 Mainz</p><p>Hotline 0800 5550100, Mo-Fr 8-18 Uhr</p>',
    store: null,
  },
  'no store: a product, with its seller': {
    path: '/kettle-17',
    head: ld({
      '@type': 'Product',
      name: 'Kettle',
      offers: { '@type': 'Offer', seller: { '@type': 'Store', ...KEW_DATA } },
    }),
    main: '<h1>Kettle 1.7 l</h1><p>Item 44000 Steel. Ships in 2 days.</p>',
    store: null,
  },
};
