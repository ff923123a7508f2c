/** Something that source code defines, read without running it. */
export interface Declaration {
  /** Its own name, without that of its class or module. */
  name: string;
  /** As it is written, without its body. Overloads stand one below the other. */
  signature: string;
  /** Its comment or docstring, without the marks of one. */
  doc: string;
  members: Declaration[];
}

export interface Module {
  doc: string;
  declarations: Declaration[];
}

/** Hides a comment or a string from a search for brackets, and keeps every position. */
export const blanked = (text: string): string => text.replace(/[^\n]/g, ' ');

/** Takes off the indent that the lines after the first share. */
export function dedentRest(text: string): string {
  const [first = '', ...rest] = text.split('\n');
  const indent = rest.reduce((least, line) => (line.trim() ? Math.min(least, line.search(/\S/)) : least), Infinity);
  return [first.trimStart(), ...rest.map((line) => line.slice(indent).trimEnd())].join('\n').trim();
}

/** Overloads follow each other, and often only one has the comment. */
export function withOverloadsJoined(declarations: Declaration[]): Declaration[] {
  const joined: Declaration[] = [];
  for (const next of declarations) {
    const last = joined.at(-1);
    const isOverload = last?.name === next.name && last.members.length + next.members.length === 0;
    if (!last || !isOverload) joined.push({ ...next });
    else {
      last.signature += `\n${next.signature}`;
      if (!last.doc.includes(next.doc)) last.doc = `${last.doc}\n\n${next.doc}`.trim();
    }
  }
  return joined;
}
