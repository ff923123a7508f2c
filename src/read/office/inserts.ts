import { decodeXML } from 'entities';
import { createElement, type DomNode, type ElementNode, find, named, parseHtml } from '../../dom/index.js';
import { type Parts, parseXml, textOf, type XmlElement } from './archive.js';
import { toMathml } from './equations.js';
import { attribute, SHEET, Workbook } from './workbook.js';

// The library drops equations and a workbook's links, and reads 10² as 102 and 5% as 0.05. So the file is rewritten
// first, with a numbered sign in the place of each such thing, which the library passes on as text.
const [OPEN, CLOSE] = ['\u{f22a1}', '\u{f22a2}'];
const SIGN = new RegExp(`${OPEN}(\\d+)${CLOSE}`, 'u');

const EQUATION = /<m:(oMathPara|oMath)[ >][\s\S]*?<\/m:\1>/g;
const RAISED_IN_WORD =
  /(<w:vertAlign w:val="su(per|b)script" ?\/>(?:(?!<\/w:r>|<\/w:pPr>)[\s\S]){0,400}?<w:t(?: [^>]*)?>)([^<]+)/g;
const RAISED_IN_SLIDE = /(<a:rPr [^>]*baseline="(-?)[1-9]\d*"(?:(?!<\/a:r>)[\s\S]){0,900}?<a:t>)([^<]+)/g;
/** A shape with an equation in it is stored as one choice of two. The other is a picture of it. */
const SHAPE_WITH_EQUATION =
  /<mc:AlternateContent[^>]*>\s*<mc:Choice [^>]*Requires="a14"[^>]*>([\s\S]*?)<\/mc:Choice>[\s\S]*?<\/mc:AlternateContent>/g;
/** A group of RTF that is raised or lowered, and holds only plain text after its control words. */
const RAISED_IN_RTF =
  /(\{(?=[^{}]{0,400}\\su(per|b)(?![a-z]))(?:\s*\\[a-z]+-?\d*){1,40}[ \r\n]+)([^\\{}\r\n]{1,80})(?=\})/g;
const FORMULA_OBJECT =
  /<draw:frame\b[^>]*>\s*<draw:object [^>]*?href="(?:\.\/)?([^"]+?)\/?"[\s\S]{0,2000}?<\/draw:frame>/g;
const HIDDEN_SHEET = /<sheet (?=[^>]*state="(?:veryH|h)idden")[^>]*?\bname="[^"]*/g;
const CELL = /<c ([^>]*[^/])>([\s\S]*?)<\/c>/g;

/** What was taken out of a file, to be put back in its text. */
export class Inserts {
  readonly #makers: (() => DomNode)[] = [];

  /** Text of the file, with the inserts in their places. */
  restore(text: string): (DomNode | string)[] {
    return text.split(SIGN).map((part, index) => (index % 2 === 0 ? part : (this.#makers[Number(part)]?.() ?? '')));
  }

  /** The parts that had to change. */
  rewrite(parts: Parts): Record<string, Uint8Array> {
    const changed: Record<string, Uint8Array> = {};
    const sheets = parts['xl/styles.xml'] && new Workbook(parts);
    for (const [path, bytes] of Object.entries(parts)) {
      let rewrite: ((xml: string) => string) | undefined;
      if (/^word\/(document|footnotes|endnotes)\.xml$/.test(path)) rewrite = (xml) => this.#inWord(xml);
      else if (/^ppt\/\w*slides\/[^/]+\.xml$/i.test(path)) rewrite = (xml) => this.#inSlide(xml);
      else if (path === 'content.xml') rewrite = (xml) => this.#inOpenDocument(xml, parts);
      else if (path === 'xl/workbook.xml') rewrite = (xml) => xml.replace(HIDDEN_SHEET, '$& (hidden)');
      else if (sheets && SHEET.test(path)) rewrite = (xml) => this.#inSheet(xml, path, sheets);
      const before = rewrite && textOf(bytes);
      const after = before && rewrite?.(before);
      if (after && after !== before) changed[path] = Buffer.from(after);
    }
    return changed;
  }

  /** The same for RTF, which is one text. Gives nothing if it need not change. */
  rewriteRtf(bytes: Uint8Array): Uint8Array | undefined {
    const asRtf = (sign: string): string =>
      `{\\uc1${sign.replace(/[\s\S]/g, (unit) => `\\u${(unit.charCodeAt(0) << 16) >> 16}?`)}}`;
    const rtf = Buffer.from(bytes)
      .toString('latin1')
      .replace(RAISED_IN_RTF, (_all, start, way, text) => start + asRtf(this.#raised(way === 'per', text)));
    return this.#makers.length > 0 ? Buffer.from(rtf, 'latin1') : undefined;
  }

  #sign(make: () => ElementNode): string {
    return OPEN + (this.#makers.push(make) - 1) + CLOSE;
  }

  #raised(isUp: boolean, xml: string): string {
    // The ending of an ordinal is raised for looks alone, and 2nd should be found as it is typed.
    if (isUp && /^(st|nd|rd|th)$/.test(xml)) return xml;
    return this.#sign(() => createElement(isUp ? 'sup' : 'sub', {}, [decodeXML(xml)]));
  }

  #equation(xml: string): string {
    return this.#sign(() => toMathml(parseXml(xml)[0] as XmlElement));
  }

  #inWord(xml: string): string {
    return xml
      .replace(EQUATION, (all) => `<w:r><w:t>${this.#equation(all)}</w:t></w:r>`)
      .replace(RAISED_IN_WORD, (_all, start, way, text) => start + this.#raised(way === 'per', text));
  }

  #inSlide(xml: string): string {
    return xml
      .replace(SHAPE_WITH_EQUATION, (all, shape: string) => (shape.includes('<a14:m') ? shape : all))
      .replace(
        /<a14:m[ >][\s\S]*?<\/a14:m>/g,
        (all) => `<a:r><a:t>${this.#equation(all.match(EQUATION)?.[0] ?? all)}</a:t></a:r>`,
      )
      .replace(RAISED_IN_SLIDE, (_all, start, minus, text) => start + this.#raised(!minus, text));
  }

  #inOpenDocument(original: string, parts: Parts): string {
    const xml = original
      .replaceAll('<text:page-number>&lt;number&gt;</text:page-number>', '')
      .replace(FORMULA_OBJECT, (all, folder: string) => {
        const source = textOf(parts[`${folder}/content.xml`]).replace(/(<\/?)math:/g, '$1');
        const math = /<math[ >]/.test(source.slice(0, 500)) && find(parseHtml(source), named('math'));
        if (math) math.attributes = {};
        return math ? this.#sign(() => math) : all;
      });
    const styles = xml.matchAll(
      /<style:style style:name="([^"]+)"[^>]*>\s*<style:text-properties [^>]*text-position="(super|sub|-?[1-9])/g,
    );
    const ways = new Map([...styles].map(([, name, way]) => [name, !/^(sub|-)/.test(way ?? '')]));
    if (ways.size === 0) return xml;
    return xml.replace(/(<text:span text:style-name="([^"]+)">)([^<]+)(?=<\/text:span>)/g, (all, start, name, text) =>
      ways.has(name) ? start + this.#raised(ways.get(name) === true, text) : all,
    );
  }

  #inSheet(xml: string, path: string, facts: Workbook): string {
    const links = facts.linksIn(xml, path);
    return xml.replace(CELL, (all, tag: string, inner: string) => {
      const [place, type] = [attribute(tag, 'r'), attribute(tag, 't')];
      const value = /<v>([^<]*)<\/v>/.exec(inner)?.[1];
      const href = links.get(place);
      let text = value && (type ?? 'n') === 'n' ? facts.shown(Number(value), Number(attribute(tag, 's'))) : undefined;
      // A program that is no spreadsheet saves a formula without its result.
      if (!value && !type) text = /<f(?: [^>]*)?>([^<]+)<\/f>/.exec(inner)?.[1]?.replace(/^/, '=');
      if (href && /^(s|str|inlineStr)$/.test(type ?? '')) {
        const label =
          type === 's' ? facts.string(Number(value)) : decodeXML(inner.replace(/<f[ >].*?<\/f>|<[^>]*>/gs, ''));
        text = this.#sign(() => createElement('a', { href }, [label]));
      }
      return text ? `<c ${place ? `r="${place}" ` : ''}t="inlineStr"><is><t>${text}</t></is></c>` : all;
    });
  }
}
