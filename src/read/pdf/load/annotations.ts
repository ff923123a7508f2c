import { type Box, middleOf, type Span } from '../model.js';
import { type Engine, listOf } from './engine.js';
import type { Corners } from './frame.js';

export interface Annotations {
  links: { corners: Corners; url: string }[];
  /** What was entered in a form, or typed over the page. */
  fields: { corners: Corners; text: string }[];
}

const KINDS = { link: 2, freeText: 3, widget: 20 };
const FIELDS = { checkBox: 2, radio: 3, combo: 4, list: 5, text: 6 };
const HIDDEN = 2;
const PASSWORD = 1 << 13;

const entryOf = (engine: Engine, annotation: number, name: string): string =>
  engine.withString(name, (key) =>
    engine.text((...room) => engine.call.FPDFAnnot_GetStringValue(annotation, key, ...room)),
  );

function fieldValue(engine: Engine, form: number, widget: number): string {
  const { call } = engine;
  const kind = call.FPDFAnnot_GetFormFieldType(form, widget);
  if (kind === FIELDS.checkBox || kind === FIELDS.radio)
    return /^(Off)?$/.test(
      entryOf(engine, widget, 'AS') || (kind === FIELDS.checkBox ? entryOf(engine, widget, 'V') : ''),
    )
      ? '☐'
      : '☒';
  if (kind < FIELDS.combo || kind > FIELDS.text || call.FPDFAnnot_GetFormFieldFlags(form, widget) & PASSWORD) return '';
  // A choice is stored as a code, and shown as its label.
  const chosen = listOf(kind === FIELDS.text ? 0 : call.FPDFAnnot_GetOptionCount(form, widget), (index) => index)
    .filter((index) => call.FPDFAnnot_IsOptionSelected(form, widget, index))
    .map((index) => engine.text((...room) => call.FPDFAnnot_GetOptionLabel(form, widget, index, ...room)));
  return chosen.join(', ') || engine.text((...room) => call.FPDFAnnot_GetFormFieldValue(form, widget, ...room));
}

export function readAnnotations(engine: Engine, document: number, form: number, page: number): Annotations {
  const { call } = engine;
  const found: Annotations = { links: [], fields: [] };
  for (let index = 0, count = call.FPDFPage_GetAnnotCount(page); index < count; index++) {
    const one = call.FPDFPage_GetAnnot(page, index);
    if (!one) continue;
    const kind = call.FPDFAnnot_GetFlags(one) & HIDDEN ? undefined : call.FPDFAnnot_GetSubtype(one);
    call.FPDFAnnot_GetRect(one, engine.out);
    const corners = listOf(4, (at) => engine.float(at)) as Corners;
    if (kind === KINDS.link) {
      const action = call.FPDFLink_GetAction(call.FPDFAnnot_GetLink(one));
      const url = action && engine.text((...room) => call.FPDFAction_GetURIPath(document, action, ...room), 'utf8');
      if (url) found.links.push({ corners, url: url.replace(/^www\./, 'http://www.') });
    } else if (kind === KINDS.widget && form) found.fields.push({ corners, text: fieldValue(engine, form, one) });
    else if (kind === KINDS.freeText) found.fields.push({ corners, text: entryOf(engine, one, 'Contents') });
    call.FPDFPage_CloseAnnot(one);
  }
  return found;
}

const PLAIN = { isBold: false, isItalic: false, isMono: false };
/** What is printed for a field to be written on or ticked. */
const BLANK = /_{2,}|\.{4,}|…{2,}|^[☐□❑\uf06f\uf0a8]$/g;

/** Puts a field's value among the words of the page, after the label that stands beside or above it. */
export function addField(spans: Span[], value: string, box: Box, size: number): void {
  const text = value.replace(/\s+/g, ' ').trim();
  if (!text) return;
  const level = Math.min((box.top + box.bottom) / 2, box.top + size) + size * 0.35;
  const beside = spans.filter((span) => Math.abs(span.y - level) < size * 0.7);
  for (const span of beside) {
    if (span.right <= box.left || span.left >= box.right || span.text.search(BLANK) < 0) continue;
    span.text = span.text.replace(BLANK, '');
    span.right = Math.max(span.left, Math.min(span.right, box.left));
  }
  const distance = (span: Span): number =>
    Math.max(0, span.left - box.right, box.left - span.right) + Math.abs(span.y - level) * 8;
  const label = spans.reduce<Span | undefined>((a, b) => (a && distance(a) <= distance(b) ? a : b), undefined);
  const isBeside = label !== undefined && beside.includes(label);
  const right = Math.min(box.right, box.left + text.length * size * 0.5);
  const field = {
    ...PLAIN,
    text,
    left: box.left,
    right,
    y: isBeside ? label.y : level,
    size,
    isAfterSpace: true,
    isField: true,
  };
  const isFirst = isBeside && middleOf(label) > middleOf(box);
  if (isFirst) label.isAfterSpace = true;
  spans.splice(label ? spans.indexOf(label) + (isFirst ? 0 : 1) : 0, 0, field);
}
