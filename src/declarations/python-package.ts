import type { Declaration, Module } from './declaration.js';
import { readPython } from './python.js';
import { isDocumented } from './write.js';

const FROM_IMPORT = /^[ \t]*from +([\w.]+) +import +(\([^)]*\)|.*)/gm;
const MOST_STEPS = 8;

const parentOf = (name: string): string => name.replace(/\.?[^.]*$/, '');

/** A module's source, and its names that other modules define. */
class Source {
  #module?: Module;
  #listed?: string[];
  /** Each imported name's full dotted name. */
  readonly imports = new Map<string, string>();
  /** The modules that it imports everything from. */
  readonly stars: string[] = [];

  constructor(
    name: string,
    readonly text: string,
    readonly isPackage: boolean,
  ) {
    for (const [, written = '', names = ''] of text.matchAll(FROM_IMPORT)) {
      const dots = written.search(/[^.]|$/);
      const base = dots > 0 ? name.split('.').slice(0, Number(isPackage) - dots || undefined) : [];
      const from = [...base, written.slice(dots)].filter(Boolean).join('.');
      for (const [, own = '', alias = own] of names.replace(/#.*/g, '').matchAll(/(\w+|\*)(?: +as +(\w+))?/g))
        if (own === '*') this.stars.push(from);
        else this.imports.set(alias, `${from}.${own}`);
    }
  }

  /** Whether `import *` takes a name from it. */
  offers(name: string): boolean {
    this.#listed ??= /^__all__\b.*= *[[(]([^\])]*)/m.exec(this.text)?.[1]?.match(/\w+/g) ?? [];
    return this.#listed.length === 0 || this.#listed.includes(name);
  }

  get module(): Module {
    this.#module ??= readPython(this.text);
    return this.#module;
  }
}

/** Python modules, in which a name is looked up as `import` would, without running anything. */
export class PythonPackage {
  readonly #sources = new Map<string, Source>();

  /** Takes each file's text by its path from the folder that it is imported from. */
  constructor(files: Map<string, string>) {
    for (const [path, text] of files) {
      // A stub matters where the module is compiled.
      if (path.endsWith('.pyi') && files.has(path.slice(0, -1))) continue;
      const name = path.replace(/(?:\/__init__)?\.pyi?$/, '').replaceAll('/', '.');
      this.#sources.set(name, new Source(name, text, /__init__\.pyi?$/.test(path)));
    }
  }

  /** What a dotted name stands for. A module is given as a declaration without a signature. */
  find(name: string, steps = 0): Declaration | undefined {
    const [parent, own] = [parentOf(name), name.replace(/.*\./, '')];
    if (steps > MOST_STEPS) return undefined;
    const source = this.#sources.get(parent);
    const members = source?.module.declarations ?? (parent ? this.find(parent, steps + 1)?.members : undefined);
    const declared = members?.findLast((one) => one.name === own);
    if (declared) return declared;
    const imported = source?.imports.get(own);
    const found = imported && imported !== name ? this.find(imported, steps + 1) : undefined;
    const module = this.#sources.get(name)?.module;
    if (found || module)
      return found ?? { name: own, signature: '', doc: module?.doc ?? '', members: module?.declarations ?? [] };
    for (const star of source?.stars ?? []) {
      const starred = this.#sources.get(star)?.offers(own) ? this.find(`${star}.${own}`, steps + 3) : undefined;
      if (starred) return starred;
    }
    return undefined;
  }

  /** Each module with what users can reach in it, and the shortest name of a module that they import that from. */
  *publicModules(): Generator<{ name: string; doc: string; declarations: [string, Declaration][] }> {
    for (const [name, { module }] of this.#sources) {
      const isPrivate = /(?:^|\.)_/.test(name);
      const above = name.split('.').map((_, at, parts) => parts.slice(0, at + 1).join('.'));
      const declarations = module.declarations.flatMap((one): [string, Declaration][] => {
        const exporter = above.slice(0, -1).find((parent) => this.find(`${parent}.${one.name}`) === one);
        const owner = exporter ?? this.#exporterElsewhere(one, isPrivate);
        return owner || (!isPrivate && (isDocumented(one) || !name.includes('.'))) ? [[owner ?? name, one]] : [];
      });
      yield { name, doc: isPrivate ? '' : module.doc, declarations };
    }
  }

  /** pytest offers what `_pytest` defines. */
  #exporterElsewhere(declaration: Declaration, isPrivate: boolean): string | undefined {
    const tops = isPrivate
      ? [...this.#sources].filter(([name, { isPackage }]) => isPackage && /^[^._][^.]*$/.test(name))
      : [];
    return tops.find(([name]) => this.find(`${name}.${declaration.name}`) === declaration)?.[0];
  }
}
