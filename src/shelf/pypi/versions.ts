const FINAL = /^\d+(?:\.\d+)*(?:\.post\d+)?$/;

/** PEP 503's spelling of a name. */
export const normalise = (name: string): string => name.toLowerCase().replace(/[-_.]+/g, '-');

function compare(a: string, b: string): number {
  const [left = [], right = []] = [a, b].map((version) => version.match(/\d+/g)?.map(Number));
  const differences = [...left, ...right].map((_, at) => (left[at] ?? 0) - (right[at] ?? 0));
  return differences.find(Boolean) ?? 0;
}

/** One clause of PEP 440, or of Poetry with its `^` and `~`. A bare version stands for all that start with it. */
function meets(version: string, clause: string): boolean {
  const [, sign = '', bound = '', star] = /^\s*([<>=!~^]*)\s*(\d[\w.]*?)(\.\*)?\s*$/.exec(clause) ?? [];
  if (!bound) return true;
  const parts = bound.split('.');
  const shares = (count: number): boolean =>
    compare(version.split('.').slice(0, count).join('.'), parts.slice(0, count).join('.')) === 0;
  const order = compare(version, bound);
  const isEqual = star || !sign ? shares(parts.length) : order === 0;
  const tests: Record<string, boolean> = {
    '!=': !isEqual,
    '<': order < 0,
    '<=': order <= 0,
    '>': order > 0,
    '>=': order >= 0,
    '~=': order >= 0 && shares(parts.length - 1),
    '~': order >= 0 && shares(Math.min(2, parts.length)),
    '^': order >= 0 && shares(parts.findIndex((part) => part !== '0') + 1),
  };
  return tests[sign] ?? isEqual;
}

/** Whether a version is in a range whose clauses are all plain ones. */
export const isWithin = (version: string, range: string): boolean =>
  /^(?:[<>=!~^]* ?\d[\d.]*\*?(?:, ?|$))+$/.test(range) && range.split(',').every((clause) => meets(version, clause));

/** The newest version in a range, which is a final one unless there is none. */
export function newest(versions: string[], range = ''): string | undefined {
  const fitting = versions
    .filter((version) => range.split(',').every((clause) => meets(version, clause)))
    .sort(compare);
  return fitting.findLast((version) => FINAL.test(version)) ?? fitting.at(-1);
}

export const isSameVersion = (a: string, b: string): boolean =>
  a === b || (FINAL.test(a) && FINAL.test(b) && compare(a, b) === 0);
