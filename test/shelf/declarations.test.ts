import fc from 'fast-check';
import { expect, test } from 'vitest';
import { GO, PythonPackage, RUST, readBraces, TYPESCRIPT } from '../../src/declarations/index.js';

const flat = (declarations, owner = '') =>
  declarations.flatMap(({ name, signature, doc, members }) => [
    [owner + name, signature, doc],
    ...flat(members, `${name}.`),
  ]);

test('TypeScript, with and without semicolons', () => {
  const source = `import { A } from './a'
/** A gauge {@link Roof}. */
export declare class Gauge<T extends { a: '}' }> extends Base {
  private x;
  /** Reads it.
   * @returns millimetres */
  read(at: () => void): Map<string,
    number>
  read(): number
  /** @internal */
  reset(): void
}
export type Unit =
  | 'mm'
  | 'in'
export type Options = { a: 1 } | undefined;`;
  expect(flat(readBraces(source, TYPESCRIPT).declarations)).toEqual([
    ['Gauge', "export declare class Gauge<T extends { a: '}' }> extends Base", 'A gauge `Roof`.'],
    ['Gauge.read', 'read(at: () => void): Map<string,\n  number>\nread(): number', 'Reads it.\n\nReturns: millimetres'],
    ['Unit', "export type Unit =\n  | 'mm'\n  | 'in'", ''],
    ['Options', 'export type Options = { a: 1 } | undefined', ''],
  ]);
});

test('Rust and Go leave out bodies and what is private', () => {
  const rust = `impl<'a> Gauge<'a> {\n    /// Reads.\n    /// \`\`\`\n    /// # use x;\n    /// read();\n    /// \`\`\`\n    #[inline]\n    pub fn read(&'a self) -> u8 { b'}' }\n    fn hidden() {}\n}\nimpl Drop for Gauge {}`;
  expect(flat(readBraces(rust, RUST).declarations).slice(1)).toEqual([
    ['Gauge.read', "pub fn read(&'a self) -> u8", 'Reads.\n```rust\nread();\n```'],
  ]);
  const go =
    '// Package rain falls.\npackage rain\n\n// Read reads.\nfunc (g *Gauge) Read(v interface{}) interface{} {\n\treturn `}`\n}\n\nfunc hidden() {}\n';
  const { doc, declarations } = readBraces(go, GO);
  expect([doc, flat(declarations)]).toEqual([
    'Package rain falls.',
    [['Gauge.Read', 'func (g *Gauge) Read(v interface{}) interface{}', 'Read reads.']],
  ]);
});

test('a Python name is found as import would find it', () => {
  const core = `class Gauge(Base):\n    """A gauge.\n\n    def no(): pass\n    """\n    #: In mm.\n    depth = 0\n    @property\n    def full(self,\n             a={1: ':'}) -> bool:\n        def inner(): "No."\n    def _own(self): pass\n`;
  const files = {
    'rain/__init__.py': 'from .sub import *',
    'rain/sub/__init__.py': 'from .._core import (\n Gauge as Meter,\n)',
    'rain/_core.py': core,
  };
  expect(flat([new PythonPackage(new Map(Object.entries(files))).find('rain.Meter')])).toEqual([
    ['Gauge', 'class Gauge(Base)', 'A gauge.\n\ndef no(): pass'],
    ['Gauge.depth', 'depth = 0', 'In mm.'],
    ['Gauge.full', "@property\ndef full(self,\n         a={1: ':'}) -> bool", ''],
  ]);
});

test('whatever stands in a comment or a string hides no later declaration', () => {
  const noise = fc.string({ unit: fc.constantFrom(..."{}()<>;'`# a") });
  fc.assert(
    fc.property(noise, noise, (comment, text) => {
      const { declarations } = readBraces(
        `/** ${comment} */\ntype A = "${text}"\n// ${comment}\ntype B = 1`,
        TYPESCRIPT,
      );
      expect(declarations.map(({ name }) => name)).toEqual(['A', 'B']);
      const python = new PythonPackage(new Map([['m.py', `# ${comment}\nx = "${text}"\ndef b():\n    "B."`]]));
      expect(python.find('m.b').doc).toBe('B.');
    }),
  );
});
