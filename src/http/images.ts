const IMAGE = /!\[((?:\\.|[^\\\]]){0,1000})\]\(<?(https?:\/\/(?:\\.|\([^\s()]*\)|[^\s()<>\\])+)/g;
const unescaped = (text: string): string => text.replace(/\\([!-/:-@[-`{-~])/g, '$1');

/** The images of a page's Markdown, each once. */
export function imagesIn(markdown: string): { url: string; text: string }[] {
  const found = [...markdown.matchAll(IMAGE)].map(([, text = '', url = '']) => ({
    url: unescaped(url),
    text: unescaped(text),
  }));
  return [...new Map(found.map((image) => [image.url, image])).values()];
}
