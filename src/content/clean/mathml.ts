import { childElements, type ElementNode, nameSet, textContent } from '../../dom/index.js';

const table = (pairs: string): ReadonlyMap<string, string> =>
  new Map(
    pairs
      .trim()
      .split(/\s+/)
      .map((pair) => [pair.charAt(0), `\\${pair.slice(1)}`]),
  );

const SYMBOLS = table(`
  αalpha βbeta γgamma δdelta ϵepsilon εvarepsilon ζzeta ηeta θtheta ϑvartheta ιiota κkappa λlambda μmu νnu ξxi πpi ρrho
  σsigma τtau υupsilon ϕphi φvarphi χchi ψpsi ωomega ΓGamma ΔDelta ΘTheta ΛLambda ΞXi ΠPi ΣSigma ΦPhi ΨPsi ΩOmega
  ±pm ∓mp ×times ÷div ⋅cdot ·cdot ∘circ ⊕oplus ⊗otimes ≤leq ≥geq ≠neq ≈approx ≡equiv ∼sim ≃simeq ≅cong ∝propto ≪ll ≫gg
  ∈in ∉notin ⊂subset ⊃supset ⊆subseteq ⊇supseteq ∪cup ∩cap ∖setminus ∅emptyset ∀forall ∃exists ¬neg ∧wedge ∨vee
  →to ←leftarrow ↔leftrightarrow ⇒Rightarrow ⇐Leftarrow ⇔Leftrightarrow ↦mapsto ∞infty ∂partial ∇nabla ∑sum ∏prod
  ∫int ∬iint ∭iiint ∮oint ⋃bigcup ⋂bigcap …ldots ⋯cdots ⋮vdots ⋱ddots ⟨langle ⟩rangle ⌊lfloor ⌋rfloor ⌈lceil ⌉rceil
  ∣mid ∥parallel ‖| ⊥perp ∠angle ℏhbar ℓell ′prime ℝmathbb{R} ℕmathbb{N} ℤmathbb{Z} ℚmathbb{Q} ℂmathbb{C}
  {{ }} %% ## && $$ __ \\backslash`);
const OVER_ACCENTS = table(
  '^hat ˆhat \u0302hat \u0305overline \u0304bar \u0303tilde ¯overline ‾overline ―overline ~tilde ˜tilde →vec \u20d7vec ˙dot ¨ddot ⏞overbrace',
);
const UNDER_ACCENTS = table('_underline ¯underline ―underline ⏟underbrace');
const FUNCTIONS = nameSet(
  'sin cos tan cot sec csc sinh cosh tanh arcsin arccos arctan log ln exp lim max min sup inf det gcd',
);
const VARIANTS = new Map([
  ['bold', 'mathbf'],
  ['double-struck', 'mathbb'],
  ['script', 'mathcal'],
  ['fraktur', 'mathfrak'],
]);
const TAKES_LIMITS = /^\\(sum|prod|i+nt|oint|bigcup|bigcap|lim|max|min|sup|inf)$/;

/** Joins pieces of TeX, with a space only where a command would swallow the next letter. */
const join = (parts: string[]): string =>
  parts
    .map((part, index) =>
      /^[a-z]/i.test(part) && /\\[a-z]+$/i.test(parts[index - 1]?.slice(-20) ?? '') ? ` ${part}` : part,
    )
    .join('');

const MATRICES = new Map(
  Object.entries({ '()': 'pmatrix', '[]': 'bmatrix', '||': 'vmatrix', '\\{\\}': 'Bmatrix', '\\{': 'cases' }),
);

/** A matrix takes in the brackets around it, which would otherwise stay one line tall. */
function row(parts: string[]): string {
  const [open, matrix = '', close = ''] = parts;
  const name = parts.length <= 3 && /^\\begin\{matrix\}.*\\end\{matrix\}$/s.test(matrix) && MATRICES.get(open + close);
  return name
    ? `\\begin{${name}}${matrix.slice('\\begin{matrix}'.length, -'\\end{matrix}'.length)}\\end{${name}}`
    : join(parts);
}

const group = (tex: string): string => (/^(.|\\[a-z]+)$/iu.test(tex) ? tex : `{${tex}}`);
const base = (tex: string): string => (/^[\d.]+$|[)\]]$|^\\[a-z]+\{\w+\}$/.test(tex) ? tex : group(tex));
const symbols = (text: string): string =>
  join(
    [
      ...text
        .replace(/[\u2061-\u2064]/g, '')
        .replaceAll('−', '-')
        .replaceAll('∗', '*'),
    ].map((one) => SYMBOLS.get(one) ?? one),
  );

function identifier(element: ElementNode): string {
  const text = textContent(element).trim();
  if (FUNCTIONS.has(text)) return `\\${text}`;
  const variant =
    VARIANTS.get(element.attributes.mathvariant ?? '') ?? (/^[a-z]{2,}$/i.test(text) ? 'mathrm' : undefined);
  return variant ? `\\${variant}{${symbols(text)}}` : symbols(text);
}

function stacked(element: ElementNode, parts: string[], side: 'over' | 'under'): string {
  const [main = '', script = ''] = parts;
  const mark = childElements(element)[1];
  const accent = mark && (side === 'over' ? OVER_ACCENTS : UNDER_ACCENTS).get(textContent(mark).trim());
  if (accent) return `${accent}{${main}}`;
  return TAKES_LIMITS.test(main)
    ? `${main}${side === 'over' ? '^' : '_'}${group(script)}`
    : `\\${side}set{${script}}{${main}}`;
}

const ENCLOSURES = new Map(
  Object.entries({
    top: '\\overline{_}',
    bottom: '\\underline{_}',
    left: '|_',
    right: '_|',
    radical: '\\sqrt{_}',
    longdiv: '\\overline{)_}',
    actuarial: '\\overline{_|}',
    updiagonalstrike: '\\cancel{_}',
    downdiagonalstrike: '\\bcancel{_}',
    horizontalstrike: '\\sout{_}',
  }),
);

/** Each notation has its own meaning: a bar above is a conjugate, and a stroke cancels. Any other is a box. */
function enclosed(tex: string, notations = 'longdiv'): string {
  const names = [...new Set(notations.match(/[a-z]+/g))].slice(0, 4);
  if (names.length === 2 && names.every((name) => name.endsWith('diagonalstrike'))) return `\\xcancel{${tex}}`;
  return names.reduce((inner, name) => (ENCLOSURES.get(name) ?? '\\boxed{_}').replace('_', () => inner), tex);
}

/** Pairs of a subscript and a superscript, after the base and then, as on an isotope, before it. */
function withScripts(element: ElementNode, [main = '', ...scripts]: string[]): string {
  const split = childElements(element).findIndex(({ name }) => name === 'mprescripts');
  const pairs = (list: string[]): string =>
    list.map((tex, index) => (tex ? `${index % 2 ? '^' : '_'}${group(tex)}` : '')).join('');
  const before = split < 0 ? '' : `{}${pairs(scripts.slice(split))}`;
  return join([before, base(main), pairs(split < 0 ? scripts : scripts.slice(0, split - 1))]);
}

/** Writes presentation MathML as TeX. */
export function mathmlToTex(element: ElementNode): string {
  const { name, attributes } = element;
  if (name === 'mi' || name === 'mo') return identifier(element);
  if (name === 'mn') return symbols(textContent(element).trim());
  if (name === 'mtext' || name === 'ms') return `\\text{${textContent(element).replace(/[{}%#&$_]/g, '\\$&')}}`;
  if (name === 'mspace') return '\\,';
  if (/^(annotation|annotation-xml|mphantom)$/.test(name)) return '';

  const parts = childElements(element).map(mathmlToTex);
  const [first = '', second = '', third = ''] = parts;
  switch (name) {
    case 'mfrac':
      return /^0\D*$/.test(attributes.linethickness ?? '')
        ? `{${first} \\atop ${second}}`
        : `\\frac{${first}}{${second}}`;
    case 'msqrt':
      return `\\sqrt{${join(parts)}}`;
    case 'mroot':
      return `\\sqrt[${second}]{${first}}`;
    case 'msub':
      return `${base(first)}_${group(second)}`;
    case 'msup':
      return `${base(first)}^${group(second)}`;
    case 'msubsup':
    case 'munderover':
      return `${base(first)}_${group(second)}^${group(third)}`;
    case 'mover':
      return stacked(element, parts, 'over');
    case 'munder':
      return stacked(element, parts, 'under');
    case 'mfenced':
      return row([
        symbols(attributes.open ?? '('),
        parts.join(attributes.separators?.charAt(0) ?? ','),
        symbols(attributes.close ?? ')'),
      ]);
    case 'menclose':
      return enclosed(join(parts), attributes.notation);
    case 'mmultiscripts':
      return withScripts(element, parts);
    case 'mtable':
      return `\\begin{matrix}${parts.join(' \\\\ ')}\\end{matrix}`;
    case 'mtr':
    case 'mlabeledtr':
      return parts.join(' & ');
    default:
      return parts.length > 0 ? row(parts) : symbols(textContent(element).trim());
  }
}
