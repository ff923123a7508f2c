import { percentDecode } from '../../core/index.js';
import { type ElementNode, readableText } from '../../dom/index.js';
import { elementAt, namesOf } from '../price/index.js';
import type { Claims } from './claims.js';
import { toCode, toGtin } from './values.js';
import type { View } from './view.js';

const labelled = (labels: string, value: string): RegExp =>
  new RegExp(`(?<=^|[\\t\\n|(,;] ?)(?:${labels})(?![\\p{sc=Latin}\\p{sc=Cyrillic}])[\\s.:：#№]{0,6}(${value})`, 'giu');
const CODE = '[a-z\\d][\\w./-]{1,38}[a-z\\d](?![\\p{L}\\d])';

export const SKU_LABELS =
  'sku(?: code| number| id)?|asin|(?:product|item|article|art|catalog(?:ue)?|cat|stock|style|web|ad|listing)\\.?[ -]?(?:code|number|no|nr|id|ref|#)|item|ref(?:erence|erencia|erência)?|réf(?:érence)?(?: produit)?|(?:artikel|bestell|produkt|anzeigen)-?(?:nummer|nr|id|code)|varenummer|varenr|code(?: article| produit)?|c[oó]d(?:igo|ice)?(?: d[eo]l? (?:produ[ck]?to|artículo)| articolo| prodotto| produs)?|k[oó]d(?: produktu| tovaru| zboží| towaru)?|(?:nr|numer) (?:kat\\w*|ref\\w*|produktu|artykułu)|indeks|(?:obj|kat)\\w*\\.? číslo|cikkszám|ürün kodu|stok kodu|tuote(?:numero|koodi)|tootekood|(?:preces|prekės) koda?s|artikuls|арт(?:икул)?|код(?: товар[ау]| продукта| на продукта)?|κωδικός(?: προϊόντος)?|מק["״]ט|商品(?:編號|编号|番号|コード|貨號|货号)|品番|상품 ?(?:번호|코드)|mã sản phẩm';
const SKU = labelled(SKU_LABELS, CODE);
const GTIN = labelled(
  '(?:ean|gtin|upc|isbn|jan)(?:[ -]?(?:8|12|13|14|code|kód)(?!\\d))?|barcode|штрих-?код',
  '\\d[\\d-]{6,16}\\d',
);
const MPN = labelled(
  "mpn|(?:manufacturer(?:'s)?|mfr\\.?|mfg\\.?) (?:part )?(?:number|no|code|#)|(?:item )?model (?:number|no)|part (?:number|no)|herstellernummer",
  CODE,
);
const BRAND = labelled(
  '(?:brand(?: name)?|marke|marque|marca|merk|marka|značka|výrobca|výrobce|producent|бренд|производитель|品牌|ブランド|브랜드)(?= ?[:：\\t\\n])',
  '[^\\t\\n:]{2,40}(?=[\\t\\n]|$)',
);

const SKU_ATTRIBUTE = /^(?:data-)?(?:product-?)?sku$/i;
const ID_ATTRIBUTE =
  /^(?:data-)?(?:(?:product|prod|item|article|goods)[-_]?(?:id|code|no|number)|id[-_]product|pid|asin)$/i;
const ID_PARAMETER = /^(?:sku|id|pid|(?:product|prod|item|article|goods)s?[-_]?(?:id|code|no|number)|id_product)$/i;

/** The identifiers that an element carries for scripts and forms, each with whether it is called a SKU. */
function* codesOn({ name, attributes }: ElementNode): Generator<[code: string | undefined, isSku: boolean]> {
  const pairs = name === 'input' ? [[attributes.name ?? attributes.id, attributes.value]] : Object.entries(attributes);
  for (const [key = '', value] of pairs)
    if (SKU_ATTRIBUTE.test(key) || ID_ATTRIBUTE.test(key)) yield [toCode(value), SKU_ATTRIBUTE.test(key)];
}

/** The part of an address that looks like a product's id. The last is the likeliest, unless another is much longer. */
function codeInAddress({ pathname, searchParams }: URL): string | undefined {
  const asked = [...searchParams].find(([key, value]) => ID_PARAMETER.test(key) && /\d/.test(value))?.[1];
  const words = percentDecode(pathname)
    .replace(/\.[a-z]{3,5}$/, '')
    .split(/[^A-Za-z\d]+/);
  const codes = words.flatMap(
    (word) => /^(?:p|id)?(\d{5,})$/.exec(word)?.[1] ?? /^(?=(?:\D*\d){2})[A-Z\d]{7,}$/.exec(word)?.[0] ?? [],
  );
  return asked ?? codes.findLast((code) => codes.every((other) => other.length < code.length + 3));
}

/** Claims the SKU, barcode, part number and brand that the page labels, or that its markup and address carry. */
export function claimCodes(claims: Claims, view: View): void {
  const { line } = view;
  const each = (pattern: RegExp, claim: (value: string, nearness: number, written: string) => void): void => {
    for (const { 0: written, 1: value = '', index } of line.text.matchAll(pattern))
      claim(value, view.nearness(elementAt(line, index) ?? view.body), written);
  };
  each(SKU, (code, nearness, written) => {
    // Alone, these words also name a coupon, a colour or a place in a list.
    const isVague = /^(?:item|code|ref|k[oó]d|код)[\s.:]+\S+$/i.test(written);
    if (isVague && /^\p{Lu}?\p{Ll}{3}/u.test(code)) return;
    if (/\d/.test(code) || (/^sku/i.test(written) && code === code.toUpperCase()))
      claims.add('sku', code, 'page', (isVague ? 1 : 3.5) + 2 * nearness);
  });
  each(GTIN, (code, nearness) => claims.add('gtin', toGtin(code), 'page', 1 + nearness));
  each(MPN, (code, nearness) => claims.add('mpn', /\d/.test(code) ? code : undefined, 'page', 1 + nearness));
  each(BRAND, (brand, nearness) => claims.add('brand', brand.trim(), 'page', 1 + nearness));

  const address = view.addresses.map(({ href }) => percentDecode(href).toLowerCase()).join(' ');
  const words = new Set(address.split(/[^a-z\d]+/).flatMap((word) => [word, word.replace(/^[a-z]{1,2}(?=\d)/, '')]));
  for (const element of view.own) {
    const nearness = view.nearness(element);
    for (const [code, isSku] of codesOn(element)) {
      const isInAddress = code !== undefined && code.length > 3 && words.has(code.toLowerCase());
      if (code && /\d/.test(code))
        claims.add('sku', code, 'attribute', isInAddress ? 1.8 : (isSku ? 1.6 : 0.9) * nearness);
    }
    const names = nearness > 0.5 ? namesOf(element) : '';
    const field = /(?<![a-z])sku(?![a-z])/.test(names)
      ? 'sku'
      : /(?:product|pdp)\S*(?:brand|vendor)(?:-name)?(?![\w-])/.test(names)
        ? 'brand'
        : undefined;
    const text = field ? readableText(element) : '';
    if (field === 'sku' && /^(?=.*\d)[\w./-]{3,40}$/.test(text)) claims.add('sku', text, 'page', 2.5 * nearness);
    if (field === 'brand' && text.length < 30 && !text.includes(':')) claims.add('brand', text, 'page', nearness);
  }
  claims.add('sku', view.addresses.map(codeInAddress).find(Boolean), 'url', 1.2);
}
