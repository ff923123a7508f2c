import { type ElementNode, find, textContent } from '../../dom/index.js';
import { anyOf, type Glance, says } from './glance.js';

// Vendors also put sensors on ordinary pages. These marks are only on the page that stops a visitor.
const VENDOR_ID = anyOf(
  /^(?:challenge-(?:form|running|stage|error-text|body-text)|cf-(?:challenge-running|please-wait))$/, // Cloudflare
  /^px-captcha/, // HUMAN
  /^sec-(?:if-cpt-container|cpt-if)$/, // Akamai
  /^anubis_challenge$/,
  /^ddg-(?:captcha|l10n-title)$/, // DDoS-Guard
);
const VENDOR_URL = anyOf(
  /\/cdn-cgi\/challenge-platform\/.{0,20}orchestrate\/|[?&]__cf_chl_/,
  /captcha-delivery\.com\//, // DataDome
  /\/_Incapsula_Resource\?(?:CWUDNSAI|SWUDNSAI)/, // Imperva
  /captcha\.px-cdn\.net\//,
  /\/\.well-known\/(?:ddos-guard\/js-challenge|sgcaptcha)/,
  /\/errors\/validateCaptcha/, // Amazon
  /\/_fs-ch-\w+\/script\.js/, // Fastly
);
const VENDOR_SCRIPT = /\b_cf_chl_opt\b|captcha-delivery\.com|\bgokuProps\b|\bsucuri_cloudproxy_js\b/;
/** Sensors of Imperva, Kasada, AWS and F5, which are a challenge when the page holds nothing else. */
const SENSOR = /_Incapsula_Resource|\/ips\.js\?|\bKPSDK\b|\.awswaf\.com\/|\/TSPD\//;
const WIDGET = /\b(?:g-recaptcha|h-captcha|cf-turnstile)\b/;

const TITLE = anyOf(
  /^(?:just a moment|one moment,? please|one more step|attention required|pardon our interruption|bot verification)\W*$/,
  /^(?:(?:human|security|browser) (?:verification|check)(?: required)?|robot check|captcha (?:challenge|required)|robot or human)\W*$/,
  /^(?:access (?:to this page has been )?denied|request (?:rejected|blocked)|you(?:'ve| have) been blocked)\W*$/,
  /^(?:vercel security checkpoint|ddos-guard|client challenge|are you (?:a )?(?:robot|human))\W*$/,
  /^(?:un instant|nur einen moment|einen moment bitte|un momento|um momento|один момент|请稍候|しばらくお待ちください)[.…\s]*$/,
);
const DEMAND = anyOf(
  /^(?:(?:please|we need to|to continue,?(?: please)?) )?(?:verify|confirm|prove|mak(?:e|ing) sure)(?:ing)? (?:that )?you(?:'re| are) (?:not )?(?:a )?(?:human|robot|bot)\b/,
  /^(?:we(?:'re| are) )?(?:checking|verifying) (?:your browser|if the site connection is secure)/,
  /^(?:sorry, )?(?:you have been blocked|we just need to make sure you're not a robot)/,
  /^(?:please )?(?:complete|solve) the (?:security check|captcha|challenge)(?: below)? to (?:access|continue|proceed)/,
  /^(?:press (?:&|and) hold to confirm|enable javascript and cookies to continue|performing security verification)/,
  /^(?:our systems have|we(?:'ve| have)) detected unusual (?:traffic|activity) from your/,
  /something about your browser made us think you were a bot|^incapsula incident id|^your support id is/,
  /^(?:bitte )?bestätigen sie, dass sie (?:ein mensch|kein roboter)|^(?:veuillez )?(?:vérifi|confirm)e[rz] que vous (?:êtes|n'êtes pas) (?:un )?(?:humain|robot)/,
  /^(?:verifi|confirm)\w+ que (?:eres|usted es|você é) (?:un |um )?(?:ser )?humano|^подтвердите, что вы не робот|^请完成安全验证/,
);

const VENDOR_PAGE_WORDS = 300;
const NOTICE_WORDS = 150;
const BARE_WORDS = 40;

function isVendorMark(element: ElementNode): boolean {
  const { id, src, action, content } = element.attributes;
  if (id && VENDOR_ID.test(id)) return true;
  const url = src ?? action ?? content;
  if (url) return VENDOR_URL.test(url);
  return element.name === 'script' && VENDOR_SCRIPT.test(textContent(element));
}

/** A check for bots, or a firewall's refusal. */
export function isChallenge({ survey, titles, sentences, words, noscript, elements }: Glance): boolean {
  if (words > VENDOR_PAGE_WORDS) return false;
  const hasTitle = says(titles, TITLE) || says(titles, DEMAND);
  const hasDemand = says([...sentences, noscript.trim()], DEMAND);
  if ((words < NOTICE_WORDS || hasTitle || hasDemand) && find(survey.document, isVendorMark)) return true;
  if (hasTitle && hasDemand) return words < NOTICE_WORDS;
  if (words > BARE_WORDS) return false;

  // A contact or sign-up form has a CAPTCHA too, but also fields of its own.
  const fields = elements.filter(
    ({ name, attributes }) => name === 'input' && !/^(?:hidden|submit|checkbox)$/.test(attributes.type ?? ''),
  );
  if (fields.length > 1) return false;
  if (hasTitle || hasDemand) return true;
  if (words < 10 && fields.length === 0 && elements.some(({ attributes }) => WIDGET.test(attributes.class ?? '')))
    return true;
  return (
    elements.length <= 2 &&
    words === 0 &&
    survey.scripts.some((script) => SENSOR.test(script.attributes.src ?? textContent(script)))
  );
}
