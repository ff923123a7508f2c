import { closest, type ElementNode, readableText } from '../../dom/index.js';
import { elementAt, namesOf } from '../price/index.js';
import type { Claims } from './claims.js';
import type { View } from './view.js';

export const BUY_WORDS =
  /add(?: item)? to (?:my |your |the )?(?:shopping )?(?:cart|bag|basket|trolley|order)|buy (?:it )?now|^buy$|pre-?order|in den (?:warenkorb|einkaufswagen)|jetzt kaufen|ajouter au panier|^acheter|aggiungi al carrello|^acquista|(?:añadir|agregar) a(?:l| la| mi) (?:carr|cesta|bolsa)|^comprar|adicionar (?:ao|à) (?:carrinho|sacola)|in (?:de |het )?winkel(?:wagen|mand)|do koszyka|do košík[au]|^k[oú]u?pi[tť]|kosárba|adaugă în coș|sepete ekle|lägg i (?:varu|kund)|legg i handle|læg i kurv|^k(?:öp|jøp|øb)|ostoskoriin|ostukorvi|grozam|ielikt grozā|į krepšelį|в корзину|купить|купити|до кошика|^купи|в количката|στο καλάθι|הוס\S+ ל(?:סל|עגלה)|[إا]لى (?:السلة|عربة)|カートに|加入購物車|加入购物车|放入購物車|立即購買|立即购买|장바구니 ?담기|구매하기|바로 ?구매|thêm vào giỏ/i;
const BUY_NAME =
  /add-?(?:to|2)-?(?:cart|bag|basket)|(?:btn|button)-(?:buy|cart)|buy-?(?:now|button|btn)|(?<![a-z])atc(?![a-z])/;

/** Phrases for each availability. A denial holds the plain word, so it has to be tried first. */
const PHRASES = Object.entries({
  OutOfStock:
    'out of stock|sold ?out|(?:currently|temporarily) (?:unavailable|not available)|no longer (?:available|sold|stocked)|not in stock|^(?:unavailable|not available|discontinued)$|has been discontinued|(?:notify|e-?mail) me when|ausverkauft|nicht (?:mehr )?(?:verfügbar|lieferbar|auf lager|vorrätig)|vergriffen|rupture de stock|épuisé|indisponible|plus disponible|non (?:è )?(?:più )?disponibile|esaurito|agotado|sin (?:stock|existencias)|no (?:está )?disponible|esgotado|indisponível|uitverkocht|niet (?:meer )?(?:op voorraad|leverbaar|beschikbaar)|niedostępny|brak w magazynie|wyprzedan|vypr[eo]dan|vyprodán|nedostupn|není skladem|nie je (?:na sklade|skladom)|elfogyott|nincs (?:készleten|raktáron)|stoc epuizat|indisponibil|tükendi|stokta yok|slut i lager|slutsåld|u[dt]solgt|ikke på lager|loppuunmyyty|läbi müüdud|laost otsas|nav (?:pieejam|noliktavā)|izpārdot|išparduot|нет в (?:наличии|продаже)|не в наличии|распродан|закончился|снят с (?:продажи|производства)|немає в наявності|изчерпан|няма наличност|не е наличен|εξαντλ|μη διαθέσιμο|אזל|חסר במלאי|غير متوفر|نفد|在庫切れ|在庫なし|売り切れ|缺貨|缺货|售完|售罄|補貨中|已下架|품절|판매 ?종료|hết hàng',
  PreOrder: '^pre-?order|vorbestell|précommande|предзаказ',
  BackOrder: 'back-?order',
  InStock:
    'in stock|^available(?: now| online)?$|auf lager|sofort (?:lieferbar|verfügbar)|vorrätig|en stock|disponibilità immediata|^disponib(?:i?le)$|em estoque|op voorraad|w magazynie|^dostępny|sklad[eo]m|na sklade|raktáron|în stoc|stokta|(?:i|på) lager|varastossa|в наличии|в наявності|в наличност|במלאי|在庫あり|有現貨|有货|còn hàng',
}).map(([availability, phrases]) => ({ availability, pattern: new RegExp(phrases, 'i') }));
/** Words that make a phrase one about another case, or another place. */
const CONDITION = /\b(?:if|in case|unless|may|might|while|once|store|pick-?up|collect|wenn|falls|si)\b|\?/i;

/** As in "In stock: No" and "0 in stock". */
const NONE_LEFT = /^0 |:\s?(?:no|nein|non|нет|0)(?![\p{L}\d.,])/iu;

export const availabilityIn = (text: string): string | undefined =>
  PHRASES.find(({ pattern }) => pattern.test(text))?.availability;

const isDisabled = ({ attributes }: ElementNode): boolean =>
  attributes.disabled !== undefined ||
  attributes['aria-disabled'] === 'true' ||
  /(?<![\w:-])disabled(?![\w:-])/.test(attributes.class ?? '');

const labelOf = (element: ElementNode): string =>
  readableText(element) ||
  (element.attributes.value ?? element.attributes['aria-label'] ?? element.attributes.alt ?? '');

function isBuyButton(element: ElementNode): boolean {
  const { name, attributes } = element;
  const isControl =
    /^(button|a)$/.test(name) ||
    (name === 'input' && /^(submit|button|image)$/.test(attributes.type ?? '')) ||
    /button|btn/i.test(`${attributes.role} ${attributes.class}`);
  const label = isControl ? labelOf(element) : undefined;
  return label !== undefined && label.length < 50 && (BUY_WORDS.test(label) || BUY_NAME.test(namesOf(element)));
}

/** The buttons that buy something, the nearest to the heading first. */
export function findBuyButtons(view: View): ElementNode[] {
  const buttons = new Set(
    view.own.filter((element) => isBuyButton(element) && !closest(element, (box) => view.isHidden(box))),
  );
  const wrappers = new Set([...buttons].map((button) => closest(button.parent, (box) => buttons.has(box))));
  return [...buttons].filter((button) => !wrappers.has(button)).sort((a, b) => view.nearness(b) - view.nearness(a));
}

const isChoice = (element: ElementNode): boolean =>
  /^(label|option)$/.test(element.name) ||
  /swatch|variant-|variation|option|(?<![a-z])sizes?(?![a-z])|review|modal|popup|tooltip/.test(namesOf(element));

export function claimAvailability(claims: Claims, view: View, button: ElementNode | undefined): void {
  const isOpen = button !== undefined && !isDisabled(button) && view.nearness(button) > 0.25;
  const onButton = button && availabilityIn(labelOf(button));
  let isDenied = false;
  for (const { 0: text, index } of view.line.text.matchAll(/[^\t\n]+/g)) {
    const said = text.length < 90 && !CONDITION.test(text) ? availabilityIn(text) : undefined;
    const availability =
      said === 'InStock' && NONE_LEFT.test(view.line.text.slice(index, index + text.length + 8)) ? 'OutOfStock' : said;
    const element = availability && elementAt(view.line, index);
    if (!element || closest(element, isChoice, 4) || view.nearness(element) < 0.3) continue;
    const isCalledSo = closest(element, (box) => /stock|availab/.test(namesOf(box)), 2);
    // A theme may keep "Sold out" ready, unseen, beside a button that works.
    const weight = isOpen ? (isCalledSo ? 1.4 : 1) : isCalledSo ? 3.5 : 2.5;
    claims.add('availability', availability, 'page', weight * view.nearness(element) ** 0.3);
    isDenied ||= availability !== 'InStock';
  }
  if (onButton) claims.add('availability', onButton, 'page', 3.5);
  // A button that works, with no word against it, outweighs one source of data, which may be stale or of another size.
  else if (isOpen)
    claims.add('availability', 'InStock', 'page', isDenied || !BUY_WORDS.test(labelOf(button)) ? 1.9 : 3.1);
}
