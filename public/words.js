// What the page says of the server's codes and reasons.

const TRY_A_BROWSER = 'Try "Use a browser".';
const NEEDS_A_PERSON = 'Open it in your own browser, save the page, and drop the file here.';

const ADVICE = {
  NO_CONTENT: TRY_A_BROWSER,
  NO_MATCH: 'Change the selector, or clear it.',
  CHALLENGE: NEEDS_A_PERSON,
  LOGIN_REQUIRED: NEEDS_A_PERSON,
  PAYWALL: NEEDS_A_PERSON,
  PRIVATE_ADDRESS: 'To read such addresses, start the server as: sitesift serve --allow-private',
};

/** A message's cause, with the page's own advice in place of any that names an option. */
export function describeError({ code, message }, usedBrowser) {
  const [cause, ...rest] = message.split(/(?<=\.) (?=[A-Z])/);
  const advice = ADVICE[code] === TRY_A_BROWSER && usedBrowser ? undefined : ADVICE[code];
  return [cause, ...rest.filter((sentence) => !/`|(^| )-{1,2}[a-zA-Z]/.test(sentence)), advice]
    .filter(Boolean)
    .join(' ');
}

export const REASONS = {
  advert: 'Marked as an advert',
  byline: 'Author, date and the like, which the metadata has',
  comments: "Readers' comments on an article",
  'cookie-notice': 'A question about cookies',
  dialog: 'A box that covers the page',
  'empty-section': 'A heading whose whole section was dropped',
  footer: "The site's footer",
  form: 'A form or its filters',
  header: "The site's header",
  hidden: 'Not shown to a visitor',
  links: 'Mostly links',
  'low-score': 'Does not read like the main content',
  navigation: 'Menus, breadcrumbs, tags or contents',
  'outside-marked-content': 'Outside what the site marks as its content',
  related: 'Leads to other pages',
  repeated: 'The page has it more than once',
  sharing: 'Buttons for sharing',
  sidebar: 'Beside the main content',
  'sign-up': 'An offer to sign up',
  'with-its-group': 'Part of a list, table or box that was dropped whole',
};

/** As a POSIX shell takes it. */
const quoted = (word) => (/^[\w@%+=:,./-]+$/.test(word) ? word : `'${word.replaceAll("'", "'\\''")}'`);

export function commandFor(source, { full, select, tier }) {
  const flags = [full && ['--full'], select && ['--select', select], tier && ['--tier', tier]];
  return ['sitesift', source.replace(/^-/, './-'), ...flags.filter(Boolean).flat()].map(quoted).join(' ');
}
