import { describe, expect, test } from 'vitest';
import { assessQuality, convert, USABLE_SCORE } from '../../src/content/index.js';

const SENTENCE = 'The harbour board met on Tuesday and agreed to dredge the inner basin before the winter storms. ';
const prose = (paragraphs) => `<p>${SENTENCE.repeat(3)}</p>`.repeat(paragraphs);
const links = (count) =>
  `<ul>${Array.from({ length: count }, (_, index) => `<li><a href="/${index}">Chapter about topic ${index}</a>`).join('')}</ul>`;
const page = (title, body, head = '') => `<!doctype html><title>${title}</title>${head}<body>${body}`;
const site = (title, main, head) =>
  page(title, `<nav>${links(8)}</nav><main>${main}</main><footer>${prose(1)}</footer>`, head);
const APP = '<script type="module" src="/assets/index-4f2a.js"></script>';
const LOGIN = '<form><label>Email <input type=email></label><input type=password><button>Log in</button></form>';
const PAID = '<script type="application/ld+json">{"@type":"NewsArticle","isAccessibleForFree":false}</script>';

const STAND_INS = {
  'bot-challenge': {
    'Cloudflare, in any language': page('Ett ögonblick', '<h1>shop.example</h1><script>window._cf_chl_opt={}</script>'),
    'Cloudflare, by its words': page(
      'Just a moment...',
      '<h1>shop.example</h1><p>Verifying you are human. This may take a few seconds.',
    ),
    'a firewall': page('Attention Required! | Cloudflare', `<h1>Sorry, you have been blocked</h1>${prose(2)}`),
    DataDome: page('shop', '<p>Please enable JS</p><script src="https://ct.captcha-delivery.com/c.js"></script>'),
    HUMAN: page('shop', '<div id="px-captcha"></div>'),
    Imperva: page('', '', '<script src="/_Incapsula_Resource?SWJIYLWA=1"></script>'),
    Kasada: page('', '<script>window.KPSDK={}</script><script src="/a/b/ips.js?x=1"></script>'),
    AWS: page('', '<div id="challenge-container"></div>', '<script>window.gokuProps={}</script>'),
    Akamai: page('Access Denied', '<h1>Access Denied</h1>You don\'t have permission to access "/" on this server.'),
    Anubis: page('Oh noes', `${prose(2)}<script id="anubis_challenge" type="application/json">{}</script>`),
    'a bare CAPTCHA': page('shop', '<form><div class="g-recaptcha"></div><button>Go on</button></form>'),
    'a hand-made check': page('Shop', '<h2>Security check</h2><p>Please complete the CAPTCHA below to continue.'),
  },
  'app-shell': {
    React: page('App', '<noscript>You need to enable JavaScript to run this app.</noscript><div id=root></div>', APP),
    Angular: page('App', '<app-root></app-root>', APP),
    'a spinner': page('App', '<div id=x><img src=/spin.gif><p>Loading…</div>', APP),
    'navigation around an empty main': site('Shop', '', APP),
    'a heading above the mount': page('Docs', '<h1>Widget API</h1><div id="swagger-ui"></div>', APP),
    'an unfilled template': page('Shop', '<div id=app><h1>{{ product.name }}</h1></div>', APP),
    'a hand-made list': page('Quotes', '<h1>Quotes</h1><ul id=q></ul><script>document.getElementById("q")</script>'),
    'a cookie banner': page('App', `<div id=__next></div><div class="cookie-bar">${prose(1)}</div>`, APP),
  },
  'soft-404': {
    'a title': site('404 | Shop', '<h1>Oh dear</h1><p>Try the search.'),
    'a heading': site('Shop', `<h1>Oops! That page can’t be found.</h1>${prose(1)}${links(20)}`),
    'a sentence': site('Shop', "<h1>Hmm</h1><p>Sorry, the page you are looking for doesn't exist."),
    German: site('Seite nicht gefunden – Laden', '<p>Zurück zur Startseite.'),
    Japanese: site('店', '<h1>お探しのページは見つかりませんでした</h1>'),
  },
  'login-wall': {
    'a form': site('Sign in · Tracker', `<h1>Sign in to Tracker</h1>${LOGIN}<p>Forgot your password?`),
    'a form in any language': page('Kirjaudu', LOGIN),
    'a demand': site('Thread', '<h1>Dredging</h1><p>You must be logged in to view this page.'),
    'the name first': page('Log in', '<h1>Welcome back</h1><input type=email><button>Next</button>'),
  },
  paywall: {
    'a demand': site('Dredging', `<h1>Dredging</h1>${prose(2)}<div><h2>Subscribe to continue reading</h2></div>`),
    'a post for paying readers': site('Dredging', `${prose(3)}<h2>This post is for paid subscribers</h2>`),
    'a meter': site('Dredging', `${prose(1)}<p>You’ve reached your limit of free articles.`),
    'a teaser marked as paid': site('Dredging', `<h1>Dredging</h1>${prose(1)}`, PAID),
    French: site('Le port', `${prose(2)}<p>Cet article est réservé aux abonnés.`),
  },
};

const SENSORS = `<script src="/cdn-cgi/challenge-platform/scripts/jsd/main.js"></script>
  <script src="/_Incapsula_Resource?SWJIYLWA=1"></script><script src="https://js.datadome.co/tags.js"></script>`;
const REAL = {
  'a short page': page('Example', '<h1>Example</h1><p>This domain is for use in examples.'),
  'a short page with sensors': page('Hours', '<h1>Hours</h1><p>We open at nine.', SENSORS),
  'a short rendered app': page('App', '<noscript>Enable JavaScript.</noscript><div id=root><p>Hello, Ada</div>', APP),
  'a short page with an empty widget': page('Hours', `<h1>Hours</h1>${prose(1)}<div id=app></div>`, APP),
  'a list of links that asks for scripts': page(
    'Index',
    `<noscript>JavaScript is disabled.</noscript>${links(9)}`,
    APP,
  ),
  'a picture': page('Comic', '<img src="/1.png" alt="A comic">', APP),
  'an article about CAPTCHAs': site(
    'Just a moment: why sites ask you to verify you are human',
    `<h1>Are you a robot?</h1><p>“Verify you are human,” the box says.<blockquote>Checking your browser</blockquote>
    <pre>window._cf_chl_opt</pre>${prose(1)}`,
  ),
  'a note about CAPTCHAs': page('CAPTCHA', '<h1>CAPTCHA</h1><p>A test that tells people from programs.'),
  'a contact form': site('Contact', '<h1>Contact</h1><input><input type=email><div class=g-recaptcha></div>'),
  'a full article with a subscribe box': site('Dredging', `${prose(10)}<p>Subscribe to continue reading`, PAID),
  'a short article with a newsletter box': site('Dredging', `${prose(1)}<p>Subscribe to our newsletter.`),
  'a short article that offers more': site('Dredging', `${prose(2)}<p>Subscribe to get access to our archive.`),
  'a short article under a box that can be closed': site(
    'Dredging',
    `${prose(2)}<p>Subscribe now to keep reading.<p><a href=#>No thanks</a>`,
  ),
  'an article with a login form': site('Dredging', `<h1>Dredging</h1>${prose(2)}<h3>Log in</h3>${LOGIN}`),
  'a note with a login form in its header': page('Hours', `<header>${LOGIN}</header><h1>Hours</h1><p>We open at nine.`),
  'a post that wants a login for comments': site('Dredging', `${prose(1)}<p>You must be logged in to post a comment.`),
  'help on signing in': site('Sign in to your account', `<h1>Sign in to your account</h1>${prose(1)}`),
  'a note about 404': site('How to fix 404 errors', '<h1>How to fix 404 errors</h1><p>Check the link first.'),
  'a reference entry for 404': site('404 Not Found', `<h1>404 Not Found</h1>${prose(1)}<pre>HTTP/1.1 404</pre>`),
};

describe.each(Object.entries(STAND_INS))('%s', (issue, pages) => {
  test.each(Object.entries(pages))('%s', (_name, html) => {
    const { quality } = convert(html);
    expect(quality.issues[0]).toBe(issue);
    expect(quality.score).toBeLessThan(USABLE_SCORE);
  });
});

test.each(Object.entries(REAL))('trusts %s', (_name, html) => {
  const { quality } = convert(html);
  expect(quality.issues.filter((issue) => !/thin|link-only/.test(issue))).toEqual([]);
  expect(quality.score).toBeGreaterThanOrEqual(USABLE_SCORE);
});

test.each([
  ['', 0, ['empty']],
  ['We open at nine.', 75, ['thin']],
  [`# Contents\n\n${'1. [A chapter about tides](https://example.com/a)\n'.repeat(20)}`, 70, ['link-only']],
  [SENTENCE.repeat(2), 100, []],
  ['港湾委员会周二开会，同意在冬季风暴来临之前疏浚内港，并且修理码头上的旧起重机。', 100, []],
])('judges Markdown alone: %#', (markdown, score, issues) => {
  expect(assessQuality(markdown)).toEqual({ score, issues });
});
