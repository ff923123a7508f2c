import { textContent } from '../../dom/index.js';
import { anyOf, type Glance, says } from './glance.js';

const GO_ON =
  /to (?:continue(?: reading|\W*$| to )|keep reading|(?:read|view|see|access|unlock) (?:this|the (?:full|rest|whole|entire|complete)|full))/
    .source;

const PAY = anyOf(
  new RegExp(
    `\\b(?:subscribe|subscription|upgrade|become a (?:paid |premium )?(?:member|subscriber))\\b.{0,50}${GO_ON}`,
  ),
  new RegExp(`^${GO_ON}.{0,50}\\b(?:subscribe|subscription|subscriber)\\b`),
  /^(?:continue|keep) reading (?:.{0,30} )?with a .{0,20}(?:subscription|trial)/,
  /^(?:the rest of )?this (?:\w+ )?(?:article|story|post|content) is (?:only |exclusively )?(?:available |reserved |exclusive )?(?:only |exclusively )?(?:for|to) (?:our )?(?:paid |paying |premium )?(?:subscribers|members)/,
  /^you(?:'ve| have) (?:reached|read|used) (?:all )?(?:of )?(?:your|the) .{0,30}(?:free (?:articles?|stories)|article limit)/,
  /^(?:subscribers?[- ]only|members?[- ]only) (?:content|article|story)\W*$/,
  /(?:article|suite) est réservée? (?:aux|à nos) abonnés|^(?:jetzt )?weiterlesen mit \S+ ?(?:\+|plus|abo)|(?:nur|exklusiv) für abonnenten/,
  /suscr[ií]bete para (?:seguir|continuar) leyendo|exclusivo para (?:suscriptores|assinantes)|riservato agli abbonati|有料会員限定|付费(?:后)?阅读全文/,
);
/** A box that can be waved away hides nothing. */
const DISMISS = /^(?:continue reading|no,? thanks|maybe later)$/i;
const PAID_DATA = /"isAccessibleForFree"\s*:\s*"?false/i;
const PAYWALL_NAME = /(?:^|[\s_-])paywall(?:[\s_-]|$)/i;
const OFFER = /\bsubscri|\babonn|\bsuscr/i;

const SIGN_IN = /(?:(?:log|sign)(?:ged|ed)?[ -]?(?:in|on))/.source;
const LOG_IN = anyOf(
  new RegExp(`^(?:please |you (?:must|need to|have to) (?:be )?)?(?:register or )?${SIGN_IN}\\b.{0,40}${GO_ON}`),
  new RegExp(`^${GO_ON}.{0,40}\\b${SIGN_IN}\\b`),
  new RegExp(`^(?:${SIGN_IN}|authentication) (?:is )?required\\W*$`),
  /^this (?:page|content|post) is (?:password[- ]protected|only (?:available|visible) to (?:registered|logged-in) )/,
);
const LOGIN_TITLE = anyOf(
  new RegExp(`^(?:please |\\w+ )?${SIGN_IN}(?:\\W*$| (?:to|or|with|required)\\b)`),
  /^(?:welcome back|anmeld(?:en|ung)|einloggen|connexion|se connecter|iniciar sesión|accedi|entrar|inloggen|вход|войти|登录|ログイン|로그인)\W*$/,
);

const TEASER_WORDS = 300;
const SHORT_TEASER_WORDS = 150;
const FORM_PAGE_WORDS = 100;
const BARE_WORDS = 15;

/** The opening of a text, and a demand to pay for the rest. */
export function isPaywall({ survey, sentences, words, keptWords, elements }: Glance): boolean {
  const size = Math.min(words, keptWords || words);
  if (size > TEASER_WORDS) return false;
  if (says(sentences, PAY)) return !says(sentences, DISMISS);
  if (size > SHORT_TEASER_WORDS) return false;
  return (
    survey.scripts.some(
      (script) => script.attributes.type === 'application/ld+json' && PAID_DATA.test(textContent(script)),
    ) ||
    elements.some(
      (element) =>
        element !== survey.body &&
        PAYWALL_NAME.test(`${element.attributes.id} ${element.attributes.class}`) &&
        OFFER.test(textContent(element)),
    )
  );
}

/** A sign-in form, or a demand to sign in, and little else. */
export function isLoginWall({ titles, sentences, words, elements }: Glance): boolean {
  if (words > SHORT_TEASER_WORDS) return false;
  const inputs = elements.filter(({ name, attributes }) => name === 'input' && attributes.type !== 'hidden');
  const asksPassword = inputs.some(({ attributes }) => attributes.type?.toLowerCase() === 'password');
  if (says(sentences, LOG_IN)) return asksPassword || words < FORM_PAGE_WORDS;
  if (!says(titles, LOGIN_TITLE)) return asksPassword && words < BARE_WORDS && !says(sentences, /[.。]$/);
  if (asksPassword) return words < FORM_PAGE_WORDS;
  // Many forms ask for the name first, or offer only buttons for other accounts.
  return words < 2 * BARE_WORDS && (inputs.length > 0 || says(sentences, /^(?:continue|(?:log|sign) ?in) with /i));
}
