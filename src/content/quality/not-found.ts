import { anyOf, type Glance, says } from './glance.js';

const SORRY = /^(?:(?:oops|whoops|uh[- ]oh|hmm+|(?:we(?:'re| are) )?sorry|error|http|404)\W*(?:but )?){0,3}/.source;
const THING = /(?:page|content|article|post|product|file|document|resource|url|item|listing)/.source;
const MISSING =
  /(?:(?:was |is )?not found|(?:could ?n[o']t|can ?not|can't) be found|does ?n[o']t exist|(?:is )?no longer (?:exists|available)|is ?n[o']t available)/
    .source;

const MESSAGE = anyOf(
  new RegExp(
    `${SORRY}(?:(?:the|this|that) )?(?:requested )?${THING} (?:(?:that )?you.{3,30}? )?${MISSING}(?:\\W|$)(?! ?errors?)`,
  ),
  new RegExp(`${SORRY}we (?:could ?n[o']t|can ?not|can't) (?:seem to )?find (?:the|this|that) ${THING}`),
  /^(?:it )?looks like nothing was found at this location/,
  /^(?:404\W*)?(?:seite (?:wurde )?nicht gefunden|page (?:introuvable|non trouvée)|p[aá]gina (?:no encontrada|não encontrada|non trovata|niet gevonden))/,
  /^(?:404\W*)?(?:страница не найдена|nie znaleziono strony|页面(?:不存在|未找到)|找不到(?:该)?页面|(?:お探しの)?ページ[がは]見つかりません|페이지를 찾을 수 없습니다)/,
);
const TITLE = anyOf(
  /^(?:(?:error|fehler|erreur|http)\W*)?404(?:\W*(?:error|not found))?\W*$/,
  new RegExp(`${SORRY}(?:not found|nothing (?:was )?found)\\W*$`),
);

const ERROR_PAGE_WORDS = 150;
const BARE_WORDS = 50;

/** An error page, whatever status it came with. */
export function isNotFound({ titles, sentences, words, keptWords, elements }: Glance): boolean {
  // A manual's entry for this error has the same title, and shows code.
  if (elements.some(({ name }) => name === 'pre') && words > BARE_WORDS / 2) return false;
  const size = Math.min(words, keptWords || words);
  const hasTitle = says(titles, TITLE) || says(titles, MESSAGE);
  if (!hasTitle) return words < BARE_WORDS && says(sentences, MESSAGE);
  return size < (says(sentences, MESSAGE) ? ERROR_PAGE_WORDS : BARE_WORDS);
}
