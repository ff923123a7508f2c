import { isJsonObject, type Json, SitesiftError } from '../core/index.js';

type Step = (value: Json) => Json[];

const QUOTED = `'[^']*'|"[^"]*"`;
const FILTER = new RegExp(
  String.raw`\[\?\(?\s*@([^\s=!<>)]*)\s*(?:(==|!=|<=|>=|<|>)\s*(${QUOTED}|[\w.-]+)\s*)?\)?\]`,
  'y',
);

const childrenOf: Step = (value) =>
  typeof value === 'object' && value !== null ? Object.values(value).map((child) => child ?? null) : [];

function selfAndDescendants(root: Json): Json[] {
  const found: Json[] = [];
  for (let stack = [root], value = stack.pop(); value !== undefined; value = stack.pop()) {
    found.push(value);
    for (const child of childrenOf(value).reverse()) stack.push(child);
  }
  return found;
}

const member =
  (name: string): Step =>
  (value) => {
    if (Array.isArray(value))
      return /^-?\d+$/.test(name) && value.at(Number(name)) !== undefined ? [value.at(Number(name)) ?? null] : [];
    return isJsonObject(value) && Object.hasOwn(value, name) ? [value[name] ?? null] : [];
  };

function filter([, path = '', operator, written = '']: string[]): Step {
  const select = compileJsonPath(`$${path}`);
  const wanted = /^['"]/.test(written) ? written.slice(1, -1) : written;
  function holds(value: Json): boolean {
    if (!operator) return value !== null && value !== false;
    if (operator === '==' || operator === '!=') return (String(value) === wanted) === (operator === '==');
    const order = typeof value === 'number' ? value - Number(wanted) : String(value).localeCompare(wanted, 'en');
    return (operator[0] === '<' ? order < 0 : order > 0) || (operator[1] === '=' && order === 0);
  }
  return (value) => childrenOf(value).filter((child) => select(child).some(holds));
}

const STEPS: [RegExp, (match: string[]) => Step][] = [
  [/\.(?=\.)/y, () => selfAndDescendants],
  [/\.?\[\*?\]|(?:\.|^)\*/y, () => childrenOf],
  [
    new RegExp(String.raw`\.?\[(?:(${QUOTED})|(-?\d+))\]`, 'y'),
    ([, name, index = '']) => member(name?.slice(1, -1) ?? index),
  ],
  [
    /\[(-?\d*):(-?\d*)\]/y,
    ([, from, to]) =>
      (value) =>
        Array.isArray(value) ? value.slice(Number(from), to ? Number(to) : undefined) : [],
  ],
  [FILTER, filter],
  [/(?:\.|^)([^.[\]\s*]+)/y, ([, name = '']) => member(name)],
];

/** Compiles the common part of JSONPath. The leading `$` may be left out, as in `data.items[*].name`. */
export function compileJsonPath(path: string): Step {
  const steps: Step[] = [];
  for (let at = path === '.' ? 1 : (/^\$(?![^.[])/.exec(path)?.[0].length ?? 0); at < path.length; ) {
    const before = at;
    for (const [pattern, build] of STEPS) {
      pattern.lastIndex = at;
      const match = pattern.exec(path);
      if (!match) continue;
      at += match[0].length;
      steps.push(build(match));
      break;
    }
    if (at === before)
      throw new SitesiftError(
        'INVALID_SELECTOR',
        `"${path}" is not a valid path: unexpected "${path[at]}" at position ${at + 1}. Write it like data.items[*].name.`,
      );
  }
  return (root) => steps.reduce((values, step) => values.flatMap((value) => step(value)), [root]);
}
