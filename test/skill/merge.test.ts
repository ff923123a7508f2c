import fc from 'fast-check';
import { expect, test } from 'vitest';
import { keepEdits } from '../../src/skill/merge.js';

const skill = (lines, fields = 'description: old') => `---\nname: acme\n${fields}\n---\n${lines.join('\n')}\n`;

test('a field that a person changed or added stays, and the others follow the source', () => {
  const [base, fresh] = [skill(['a']), skill(['b'], 'description: new')];
  expect(keepEdits(base, skill(['a'], 'description: mine'), fresh)).toBe(skill(['b'], 'description: mine'));
  expect(keepEdits(base, skill(['a'], 'description: old\nlicense: MIT'), fresh)).toBe(
    skill(['b'], 'description: new\nlicense: MIT'),
  );
});

test('notes at the end stay there when the index grows, and a deleted line stays deleted', () => {
  const merged = keepEdits(
    skill(['x', '', 'y', '- a']),
    skill(['', 'y', '- a', '', '## Ours', 'y']),
    skill(['x', '', 'y', '- a', '- b']),
  );
  expect(merged).toBe(skill(['', 'y', '- a', '- b', '', '## Ours', 'y']));
});

test("whatever both sides do, each of the person's lines and each new line is there once", () => {
  const changes = fc.array(fc.constantFrom('keep', 'keep', 'add', 'replace', 'drop'), { minLength: 8, maxLength: 8 });
  const apply = (steps, who) =>
    steps.flatMap(
      (step, n) => ({ keep: [`old ${n}`], add: [`old ${n}`, `${who} ${n}`], replace: [`${who} ${n}`], drop: [] })[step],
    );
  fc.assert(
    fc.property(changes, changes, (mine, theirs) => {
      const [edited, fresh] = [apply(mine, 'mine'), apply(theirs, 'new')];
      const merged = keepEdits(skill(apply(Array(8).fill('keep'), '')), skill(edited), skill(fresh)).split('\n');
      const only = (lines, who) => lines.filter((line) => line.startsWith(who));
      expect([only(merged, 'mine'), only(merged, 'new')]).toEqual([only(edited, 'mine'), only(fresh, 'new')]);
      expect(only(merged, 'old')).toEqual(only(fresh, 'old').filter((line) => edited.includes(line)));
    }),
  );
});

test('space at the ends of lines is no edit, and an emptied file is made anew', () => {
  const [base, fresh] = ['1 page', '2 pages'].map((count) => `---\nname: a\n---\n# A\n\n${count}\n`);
  expect(keepEdits(base, base.replace('1 page', '1 page  '), fresh)).toBe(fresh);
  expect(keepEdits(base, '\n', fresh)).toBe(fresh);
});
