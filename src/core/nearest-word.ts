/** Edits between two words, counting a swap of neighbours as one. */
function distance(a: string, b: string): number {
  const rows = [...`.${a}`].map((_, i) => [...`.${b}`].map((_, j) => i + j));
  const at = (i: number, j: number): number => rows[i]?.[j] ?? Infinity;
  rows.forEach((row, i) => {
    for (let j = 1; i > 0 && j < row.length; j++) {
      const swap = a[i - 1] === b[j - 2] && a[i - 2] === b[j - 1] ? at(i - 2, j - 2) + 1 : Infinity;
      row[j] = Math.min(at(i - 1, j) + 1, at(i, j - 1) + 1, at(i - 1, j - 1) + Number(a[i - 1] !== b[j - 1]), swap);
    }
  });
  return at(a.length, b.length);
}

/** The known word that a mistyped one most likely stands for. */
export const nearestWord = (word: string, known: string[]): string | undefined =>
  known
    .map((one) => ({ one, edits: distance(word.toLowerCase(), one.toLowerCase()) }))
    .filter(({ one, edits }) => edits <= (one.length > 4 ? 2 : 1))
    .sort((a, b) => a.edits - b.edits)[0]?.one;
