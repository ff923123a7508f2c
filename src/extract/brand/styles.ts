const DECLARATION = /(?<=[{;\s]|^)(--[\w-]{1,80}|[a-z-]{1,30})\s{0,5}:([^;{}]{1,300})/gi;
const COLOUR =
  /#(?:[\da-f]{6}|[\da-f]{3})(?![\w-])|(rgb|hsl)a?\(\s*([\d.]+)(?:deg)?[\s,]+([\d.]+)%?[\s,]+([\d.]+)%?\s*(?:[,/]\s*1\s*)?\)/gi;
const GENERIC_FONT =
  /^(inherit|initial|unset|revert|(sans-)?serif|monospace|cursive|fantasy|system-ui|ui-.*|-apple-system|blinkmacsystemfont|sfmono-regular)$|[()]|icon|awesome|emoji|symbol|glyph|^slick$/i;
/** Palettes that frameworks and editors declare whether or not a site uses them. */
const STOCK_VARIABLE = /^--(wp-|tw-|bs-(?!primary)|color-[a-z]+-\d+$|swiper)/;
const MAX_COLOURS = 6;
const MAX_FONTS = 4;

function hslToRgb(hue: number, saturation: number, lightness: number): number[] {
  const reach = saturation * Math.min(lightness, 1 - lightness);
  return [0, 8, 4].map((offset) => {
    const sector = (offset + hue / 30) % 12;
    return 255 * (lightness - reach * Math.max(-1, Math.min(sector - 3, 9 - sector, 1)));
  });
}

/** The opaque colours in a CSS value, as `#rrggbb`. */
function coloursIn(value: string): string[] {
  return [...value.toLowerCase().matchAll(COLOUR)].map(([whole, space, ...parts]) => {
    if (!space) return whole.length === 4 ? whole.replace(/\w/g, '$&$&') : whole;
    const [a = 0, b = 0, c = 0] = parts.map(Number);
    const channels = space === 'hsl' ? hslToRgb(a, b / 100, c / 100) : [a, b, c];
    return `#${channels
      .map((channel) =>
        Math.max(0, Math.min(255, Math.round(channel)))
          .toString(16)
          .padStart(2, '0'),
      )
      .join('')}`;
  });
}

function isGrey(colour: string): boolean {
  const channels = [1, 3, 5].map((at) => Number.parseInt(colour.slice(at, at + 2), 16));
  return Math.max(...channels) - Math.min(...channels) < 30;
}

class Tally extends Map<string, number> {
  add(key: string, weight: number): void {
    this.set(key, (this.get(key) ?? 0) + weight);
  }

  top(count: number): string[] {
    return [...this]
      .sort((a, b) => b[1] - a[1])
      .slice(0, count)
      .map(([key]) => key);
  }
}

/** The colours and fonts that style sheets use most. Colours that they call primary or brand come first; greys are left out. */
export function readStyles(css: string, themeColour = ''): { colors: string[]; fonts: string[] } {
  const [colours, fonts] = [new Tally(), new Tally()];
  const declarations = [...css.matchAll(DECLARATION)].map(([, name = '', value = '']) => ({ name, value }));
  const variables = new Map(
    declarations
      .filter(({ name }) => name.startsWith('--'))
      .reverse()
      .map(({ name, value }) => [name, value]),
  );
  for (const colour of coloursIn(themeColour)) if (!isGrey(colour)) colours.add(colour, 1e6);
  for (const { name, value: written } of declarations) {
    if (STOCK_VARIABLE.test(name)) continue;
    const value = written.replace(/var\((--[\w-]+)[^)]*\)/g, (whole, variable) =>
      variable.startsWith('--wp-') ? whole : (variables.get(variable) ?? whole),
    );
    const weight = /^--.*(brand|primary)(-colou?r)?$/.test(name)
      ? 200
      : /^--.*(accent|secondary)(-colou?r)?$/.test(name)
        ? 50
        : 1;
    for (const colour of coloursIn(value)) if (!isGrey(colour)) colours.add(colour, weight);
    const families =
      name === 'font-family'
        ? value
        : name === 'font'
          ? /\d(?:px|r?em|pt|%)(?:\/\S+)?\s+(.+)/.exec(value)?.[1]
          : undefined;
    const family = families
      ?.split(',', 1)[0]
      ?.replace(/["']|!important/g, '')
      .trim();
    if (family && !GENERIC_FONT.test(family)) fonts.add(family, 1);
  }
  return { colors: colours.top(MAX_COLOURS), fonts: fonts.top(MAX_FONTS) };
}
