import { classesOf, closest, type ElementNode, textContent } from '../../dom/index.js';

export const HIDING_STYLE =
  /(?:^|;)\s*(?:display\s*:\s*none|(?:content-)?visibility\s*:\s*(?:hidden|collapse)|(?:(?:margin-)?(?:left|top)|text-indent)\s*:\s*-\d{4,}|clip-path\s*:\s*inset\((?:50|100)%\)|clip\s*:\s*rect\(\s*[01](?:px)?[ ,]+[01]\D)/i;
const MAX_SHEET_LENGTH = 20_000;
const MAX_RULES_A_NAME = 8;
const DESCENDANT_REACH = 4;

/** What a style says about the flow of text. */
export interface Flow {
  display?: string;
  whiteSpace?: string;
  listStyle?: string;
  /** Whether a margin, padding or float keeps the text from what stands beside it. */
  isSpaced?: boolean;
  hasWidth?: boolean;
  /** The tag for text that is raised or lowered. */
  script?: 'sup' | 'sub';
}

const FLOW_DECLARATION =
  /(?:^|;)\s*(?:(display|white-space(?:-collapse)?|list-style(?:-type)?|vertical-align|(?:min-)?width)\s*:\s*([\w-]+)|float\s*:\s*[lr]|(?:margin|padding)-(?:left|right|inline[\w-]*)\s*:\s*0?\.?[1-9])/g;
// The utility classes of Tailwind and Bootstrap say the same as a declaration.
const FLOW_CLASS =
  /(?:^|\s)(?:(?:sm|md|lg|xl):)?(?:(?:d-(?:sm-|md-|lg-)?)?((?:inline-)?(?:flex|grid|block))|(?:white-?space-|text-)?(pre-?(?:wrap|line)|break-spaces)|(?:list-)?\[?((?:lower|upper)-\w+)\]?|(?:align-)?(super|sub(?=script|(?<=align-sub)))(?:script)?|[mp][lrsex]-(?:[1-9]|0\.|auto)\S*|(?:float|pull)-(?:left|right|start|end))(?=\s|$)/g;
const NAME = /(?:[a-z][\w-]*)?([.#][\w-]+)|([a-z][a-z\d]*|\*)/.source;
const SELECTOR = new RegExp(`^(?:(?:${NAME})(?:\\s*(>)\\s*|\\s+))?(?:${NAME})$`);

function readDeclarations(declarations: string, flow: Flow = {}): Flow {
  for (const [, property, value] of declarations.toLowerCase().matchAll(FLOW_DECLARATION)) {
    if (!property) flow.isSpaced = true;
    else if (property.endsWith('width')) flow.hasWidth = /^[1-9]/.test(value ?? '');
    else if (property === 'vertical-align')
      flow.script = value === 'super' ? 'sup' : value === 'sub' ? 'sub' : undefined;
    else flow[property === 'display' ? 'display' : property.startsWith('white') ? 'whiteSpace' : 'listStyle'] = value;
  }
  return flow;
}

function readUtilities(names: string): Flow {
  const flow: Flow = {};
  for (const [, display, whiteSpace, listStyle, script] of names.matchAll(FLOW_CLASS)) {
    if (display) flow.display = display;
    else if (whiteSpace) flow.whiteSpace = whiteSpace;
    else if (listStyle) flow.listStyle = listStyle;
    else if (script) flow.script = script === 'sub' ? 'sub' : 'sup';
    else flow.isSpaced = true;
  }
  return flow;
}

export const keepsLineBreaks = ({ whiteSpace }: Flow): boolean => /^(?:pre|break-spaces)/.test(whiteSpace ?? '');

/** A tag, `.class` and `#id`, as selectors name an element. */
const namesOf = (element: ElementNode): string[] => [
  '*',
  element.name,
  ...classesOf(element).map((name) => `.${name}`),
  `#${element.attributes.id}`,
];

function hasName(element: ElementNode, name: string): boolean {
  if (name[0] === '#') return element.attributes.id === name.slice(1);
  if (name[0] !== '.') return name === '*' || name === element.name;
  return element.attributes.class?.includes(name.slice(1)) === true && classesOf(element).includes(name.slice(1));
}

interface FlowRule {
  /** The name of an ancestor that the selector asks for, and how far up it may be. */
  within?: string;
  reach: number;
  flow: Flow;
}

/** What the page's markup and its small inline style sheets say. Selectors of one or two simple parts are read. */
export class Styles {
  /**
   * Selectors, `.name` or `#name`, that the sheets hide and never mention again.
   * One that is mentioned twice may be shown again, by a media query or on a click.
   */
  readonly hidden = new Set<string>();
  /** Selectors of elements in which line breaks may show, or whose text may be raised or lowered. */
  readonly restyled = new Set<string>();
  readonly #rules = new Map<string, FlowRule[]>();
  /** For each tag among those, the ancestors that its rules ask for. */
  readonly #restylingParents = new Map<string, (string | undefined)[]>();
  readonly #utilities = new Map<string, Flow>();

  constructor(styles: ElementNode[]) {
    const sheets = styles.filter(({ attributes }) => /^(all|screen)?$/.test(attributes.media ?? '')).map(textContent);
    if (sheets.reduce((length, sheet) => length + sheet.length, 0) > MAX_SHEET_LENGTH) return;
    const css = sheets.join('\n').replace(/\/\*[^*]*\*\//g, '');
    let depth = 0;
    for (const rule of css.split('}')) {
      const parts = rule.split('{');
      if (depth === 0 && parts.length === 2) this.#readRule(parts[0] ?? '', parts[1] ?? '');
      depth = Math.max(0, depth + parts.length - 2);
    }
    if (this.hidden.size === 0) return;
    const mentioned = new Set<string>();
    for (const name of css.match(/[.#][\w-]+/g) ?? []) {
      if (mentioned.has(name)) this.hidden.delete(name);
      mentioned.add(name);
    }
  }

  /** Whether a rule for the element's tag may restyle it. Most such rules hold only within some box. */
  restylesByTag(element: ElementNode): boolean {
    const parents = this.#restylingParents.get(element.name);
    return (
      parents?.some((name) => !name || closest(element.parent, (holder) => hasName(holder, name), DESCENDANT_REACH)) ??
      false
    );
  }

  /** The browser tier records what it computed in `data-computed-style`, which outranks the rest. */
  flowOf(element: ElementNode): Flow {
    const { class: names, style, 'data-computed-style': computed } = element.attributes;
    if (computed) return readDeclarations(computed);
    if (names && !this.#utilities.has(names)) this.#utilities.set(names, readUtilities(names));
    const flow = { ...this.#utilities.get(names ?? '') };
    for (const name of this.#rules.size > 0 ? namesOf(element) : []) {
      for (const { within, reach, flow: declared } of this.#rules.get(name) ?? []) {
        if (!within || closest(element.parent, (holder) => hasName(holder, within), reach))
          Object.assign(flow, declared);
      }
    }
    return style ? readDeclarations(style, flow) : flow;
  }

  #readRule(selectors: string, declarations: string): void {
    const hides = HIDING_STYLE.test(declarations);
    if (!hides && !/display|white-space|list-style|float|-left|-right|-inline|align:\s*su/.test(declarations)) return;
    const flow = readDeclarations(declarations);
    for (const selector of selectors.split(',').map((one) => one.trim())) {
      if (hides && /^[.#][\w-]+$/.test(selector)) this.hidden.add(selector);
      const [, outerName, outerTag, child, ownName, ownTag] = SELECTOR.exec(selector) ?? [];
      const name = ownName ?? ownTag;
      if (!name) continue;
      if (keepsLineBreaks(flow) || flow.script) {
        this.restyled.add(name);
        if (!ownName)
          this.#restylingParents.set(name, [
            ...(this.#restylingParents.get(name) ?? []).slice(0, MAX_RULES_A_NAME),
            outerName ?? outerTag,
          ]);
      }
      const rules = this.#rules.get(name) ?? [];
      if (rules.length < MAX_RULES_A_NAME)
        rules.push({ within: outerName ?? outerTag, reach: child ? 0 : DESCENDANT_REACH, flow });
      this.#rules.set(name, rules);
    }
  }
}
