const table = (names: string): ReadonlyMap<string, string> =>
  new Map(
    names
      .trim()
      .split(/\s+/)
      .map((entry) => {
        const [classic = '', modern = ''] = entry.includes('=')
          ? entry.split('=')
          : [entry.replace(/^\w+-/, ''), entry];
        return [classic, modern];
      }),
  );

const ADDRESS = `p-post-office-box p-extended-address p-street-address p-locality p-region p-postal-code p-country-name`;

/** The first generation of microformats: each root class, its modern type, and its properties' modern names. */
export const CLASSIC_ROOTS = new Map(
  Object.entries({
    vcard: {
      type: 'h-card',
      properties: table(`fn=p-name p-given-name p-family-name p-nickname u-email u-logo u-photo u-url p-category p-adr
        ${ADDRESS} p-geo p-latitude p-longitude p-tel p-note dt-bday p-org title=p-job-title p-role`),
    },
    adr: { type: 'h-adr', properties: table(ADDRESS) },
    geo: { type: 'h-geo', properties: table('p-latitude p-longitude') },
    hentry: {
      type: 'h-entry',
      properties: table(`entry-title=p-name entry-summary=p-summary entry-content=e-content dt-published dt-updated
        p-author p-category`),
    },
    vevent: {
      type: 'h-event',
      properties: table(`summary=p-name dtstart=dt-start dtend=dt-end dt-duration p-description u-url p-category
        p-location`),
    },
    hproduct: {
      type: 'h-product',
      properties: table('fn=p-name u-photo p-brand p-category p-description u-identifier u-url p-price'),
    },
    hrecipe: {
      type: 'h-recipe',
      properties: table('fn=p-name p-ingredient p-yield e-instructions dt-duration u-photo p-summary p-author'),
    },
    hreview: {
      type: 'h-review',
      properties: table(
        'summary=p-name p-item reviewer=p-author dtreviewed=dt-published p-rating description=e-content',
      ),
    },
  }),
);
