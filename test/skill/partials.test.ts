import { expect, test } from 'vitest';
import { withPartials } from '../../src/skill/sources/partials.js';

const expanded = (texts) =>
  Object.fromEntries(
    withPartials(Object.entries(texts).map(([path, text]) => ({ path, text }))).map(({ path, text }) => [path, text]),
  );

test('an imported file stands where it is used, except in code, and is no page', () => {
  const pages = expanded({
    'cli/add.mdx':
      'import Flags from "/snippets/flags.mdx";\nimport Tip from "./_tip.md";\n\n<Flags />\n\n  <Tip />\n\n`<Tip />`',
    'snippets/flags.mdx': '---\ntitle: x\n---\nThe flags.',
    'cli/_tip.md': 'A tip.\r\nMore.',
  });
  expect(Object.keys(pages)).toEqual(['cli/add.mdx']);
  expect(pages['cli/add.mdx']).toMatch(/;\s+The flags\.\s+\n {2}A tip\.\n {2}More\.\s+`<Tip \/>`$/);
});

test('files that import each other end', () => {
  const importing = (name) => `import Other from "./${name}.mdx";\n\nSee ${name}.\n\n<Other />`;
  const pages = expanded({ 'a.mdx': importing('b'), 'b.mdx': importing('a') });
  expect(pages['a.mdx'].match(/See \w/g)).toEqual(['See b', 'See a']);
});
