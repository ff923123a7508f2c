// Fits the weights in src/search/score.ts to the tuning questions, and prints them.
// Usage: node bench/support/fit-search.js, after `npm run build`.
import { join } from 'node:path';
import { mirrorOf, readQuestions, WORK } from './docs-sites.js';
import { printTable } from './measure.js';
import { importSource } from './source.js';

const STEPS = 150;
const DECAY = 0.001;
/** A question whose right pages are less likely than this is probably beyond reach, and counts for less. */
const HOPELESS = 0.02;

process.env.SITESIFT_HOME = join(WORK, 'home');
const { meaningOf, openEmbedder } = await importSource('embed');
const { indexFolders } = await importSource('search');
const [{ gather }, { openIndex }, { readQuery, withoutSubject }, { penaltyOf }, { signalsOf }, { nearest }] =
  await Promise.all(
    ['candidates', 'folder-index', 'query', 'score', 'signals', 'vectors'].map((file) => importSource('search', file)),
  );

/** For each question, its candidate pages: whether each is right, and the signals of its passages. */
async function examples(semantic) {
  const [embedder, questions] = [await openEmbedder({ semantic }), []];
  for (const [site, labels] of Object.entries(readQuestions('tuning').sites)) {
    const dir = await mirrorOf(site);
    await indexFolders([dir], { semantic });
    const { database } = await openIndex({ dir }, {});
    for (const [text, right] of Object.entries(labels)) {
      const query = readQuery(withoutSubject(text, database), [database]);
      const meaning = embedder && (await meaningOf(query.text, embedder));
      const all = gather(database, query, 0, meaning ? nearest([database], meaning.vector, 300)[0] : [], meaning);
      const pages = [...new Set(all.map(({ file }) => file))].map((file) => {
        const page = all.filter((one) => one.file === file);
        const passages = signalsOf(page).map((signals, at) => ({ signals, penalty: penaltyOf(page[at], query) }));
        return { isRight: right.includes(file.replace(/\.md$/, '')), passages };
      });
      if (pages.some(({ isRight }) => isRight)) questions.push(pages);
    }
  }
  return questions;
}

const sum = (items, numberOf) => items.reduce((total, item) => total + numberOf(item), 0);

/** Makes the right pages as likely as it can, under a softmax over each page's best passage. */
function fit(questions, names) {
  const weights = names.map((name) => ({ name, value: name === 'words' ? 5 : 0, mean: 0, square: 0, slope: 0 }));
  const withOdds = ({ signals, penalty }) => ({
    signals,
    odds: Math.exp(sum(weights, ({ name, value }) => value * signals[name]) - penalty),
  });
  for (let step = 0; step < STEPS; step++) {
    for (const weight of weights) weight.slope = DECAY * weight.value;
    for (const pages of questions) {
      const best = pages.map(({ isRight, passages }) => ({
        isRight,
        ...passages.map(withOdds).reduce((a, b) => (b.odds > a.odds ? b : a)),
      }));
      const [all, right] = [sum(best, ({ odds }) => odds), sum(best, ({ odds, isRight }) => odds * isRight)];
      const share = right / (right + HOPELESS * all) / questions.length;
      for (const weight of weights)
        weight.slope +=
          share * sum(best, (one) => one.odds * (1 / all - one.isRight / right) * one.signals[weight.name]);
    }
    // Adam, with a step that shrinks.
    for (const weight of weights) {
      weight.mean = 0.8 * weight.mean + 0.2 * weight.slope;
      weight.square = 0.95 * weight.square + 0.05 * weight.slope ** 2;
      weight.value -= (0.3 * (1 - step / STEPS) * weight.mean) / (Math.sqrt(weight.square) + 1e-9);
    }
  }
  return Object.fromEntries(weights.map(({ name, value }) => [name, value.toFixed(1)]));
}

const [plain, semantic] = [await examples(false), await examples(true)];
const names = Object.keys(plain[0][0].passages[0].signals);
const [byWords, byMeaning] = [
  fit(
    plain,
    names.filter((name) => !/meaning/i.test(name)),
  ),
  fit(semantic, names),
];
printTable(names.map((signal) => ({ signal, 'by words': byWords[signal] ?? 0, 'by meaning': byMeaning[signal] })));
