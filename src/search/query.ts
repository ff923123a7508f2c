import { queryTerms, tokenize } from '../content/index.js';
import type { Database } from '../store/index.js';
import { isIdentifier, namesIn } from './names.js';
import { stateOf } from './store.js';
import { synonymsOf } from './synonyms.js';

/** One thing that a query asks for, and the terms or phrases that say it. */
export interface Concept {
  /** Its share of the query. Rare words have more, and the words' shares add up to 1. */
  weight: number;
  /** Each with how fully it stands for the concept, from 0 to 1. */
  forms: Map<string, number>;
}

export interface Query {
  /** With its typos put right. */
  text: string;
  /** The names that it spells out. */
  names: string[];
  /** Whether it is one identifier and nothing else. */
  isIdentifier: boolean;
  /** Its words that no passage holds, even as a synonym. */
  unknown: string[];
  words: Concept[];
  /** Neighbouring words. */
  pairs: Concept[];
  /** The misspelt words, each with the word that is searched instead. */
  corrections: Map<string, string>;
  /** For each index, how much it has to say about the words. */
  promise: number[];
}

const MOST_TERMS = 32;
const SYNONYM = 0.8;
/** A word in fewer of the passages than this is hardly more telling: it is often a detail of the asker's own case. */
const RARE = 0.005;
const MOST_TYPOS = 3;
const MOST_NAMES = 2;
const LETTERS = [...'abcdefghijklmnopqrstuvwxyz'];

/** How many passages hold each of some terms. */
function countIn(database: Database, terms: string[]): Map<string, number> {
  const found = database.get<{ json: string }>(
    'SELECT json_group_array(json_array(term, doc)) AS json FROM json_each(?) CROSS JOIN counts ON term = value',
    JSON.stringify([...new Set(terms)]),
  );
  return new Map(JSON.parse(found?.json ?? '[]'));
}

const sum = (numbers: number[]): number => numbers.reduce((total, number) => total + number, 0);
const totalOf = (counts: Map<string, number>[], term: string): number => sum(counts.map((one) => one.get(term) ?? 0));

/** What a word may have been before one slip. In a short word, a letter too many or a wrong one makes another word. */
function respellings(word: string): string[] {
  return [...word, ''].flatMap((letter, at) => {
    const [before, after] = [word.slice(0, at), word.slice(at + 1)];
    const swapped = before + after.charAt(0) + letter + after.slice(1);
    const added = LETTERS.map((missing) => before + missing + letter + after);
    const dropped = word.length >= 7 || letter === after.charAt(0) ? [before + after] : [];
    const replaced = word.length >= 7 && after ? LETTERS.map((right) => before + right + after) : [];
    return at === 0 ? [swapped] : [swapped, ...added, ...dropped, ...replaced];
  });
}

const termOf = (word: string): string => tokenize(word)[0] ?? '';

/** Whether a passage has this very word, and not only its stem. A word with capitals must have them there too. */
const isWritten = (database: Database, word: string, term: string): boolean =>
  database.get(
    `SELECT 1 FROM passage_terms(?) JOIN texts ON id = passage_terms.rowid
     WHERE ' ' || ${/[A-Z]/.test(word) ? 'text' : 'lower(text)'} || ' ' GLOB ? LIMIT 1`,
    `"${term}"`,
    `*[^a-z]${word}[^a-z]*`,
  ) !== undefined;

/** The names among a sentence's words that no passage has as names: "React" is not the verb. */
function strangeNames(text: string, databases: Database[]): string[] {
  const names = text.match(/(?<=[a-z] )[A-Z][a-z]{2,}(?![\w.-]\w|\w)/g) ?? [];
  // In a title, capitals say nothing.
  if (names.length > MOST_NAMES) return [];
  return names.filter((name) => !databases.some((database) => isWritten(database, name, termOf(name))));
}

/** Only a word that no passage holds is taken for a typo, and never an identifier. */
function correct(text: string, databases: Database[], isKnown: (term: string) => boolean): Map<string, string> {
  const words = new Set(text.match(/(?<![\w.-])[A-Za-z][a-z]{4,19}(?![\w-]|\.\w)/g));
  const unknown = [...words].filter((word) => queryTerms(`${word} 0`).length > 1 && !isKnown(termOf(word)));
  const corrections = new Map<string, string>();
  for (const word of unknown.slice(0, MOST_TYPOS)) {
    const guesses = [...new Set(respellings(word.toLowerCase()))].map((guess) => ({ guess, term: termOf(guess) }));
    const counts = databases.map((database) =>
      countIn(
        database,
        guesses.map(({ term }) => term),
      ),
    );
    const best = guesses
      .filter(({ term }) => totalOf(counts, term) > 0)
      .sort((a, b) => totalOf(counts, b.term) - totalOf(counts, a.term))
      .find(({ guess, term }) => databases.some((database) => isWritten(database, guess, term)));
    if (best) corrections.set(word, best.guess);
  }
  return corrections;
}

/** "in Django" says nothing within Django's own docs, and draws a query towards their most general pages. */
export function withoutSubject(text: string, database: Database, library = ''): string {
  const { words = '' } = database.get<{ words: string }>(`SELECT words FROM pages WHERE file = 'index.md'`) ?? {};
  const subjects = [words.split(' ')[0], termOf(library)];
  const rest = text.replace(
    / (?:in|with|using) ([\w.]*\w)(?= *(?:[?.,]|$))|^([\w.]+)(?::| -) /gi,
    (all, last, first) => (subjects.includes(termOf(last ?? first)) ? '' : all),
  );
  return queryTerms(rest).length > 1 ? rest : text;
}

/** Weighs a query's words against all the indexes together, so that their scores can be compared. */
export function readQuery(text: string, databases: Database[]): Query {
  const count = (query: string) => {
    const terms = queryTerms(query).slice(0, MOST_TERMS);
    const wanted = terms.flatMap((term) => [term, ...synonymsOf(term)]);
    return { terms, counts: databases.map((database) => countIn(database, wanted)) };
  };
  const typed = count(text);
  const isKnown = (term: string): boolean => totalOf(typed.counts, term) > 0 || synonymsOf(term).length > 0;
  const corrections = correct(text, databases, isKnown);
  const corrected = text.replace(/[A-Za-z]+/g, (word) => corrections.get(word) ?? word);
  const { terms, counts } = corrections.size > 0 ? count(corrected) : typed;

  const sizes = databases.map((database) => stateOf<number>(database, 'passages') ?? 0);
  const rarityOf = (term: string): number => Math.log(1 + sum(sizes) / (totalOf(counts, term) + 1 + RARE * sum(sizes)));
  const whole = sum(terms.map(rarityOf));
  const words = terms.map((term): Concept => {
    const others = synonymsOf(term).filter((other) => !terms.includes(other) && totalOf(counts, other) > 0);
    const shares = others.map((other) => [other, SYNONYM * Math.min(1, rarityOf(other) / rarityOf(term))] as const);
    return { weight: rarityOf(term) / whole, forms: new Map([[term, 1], ...shares]) };
  });
  const pairs = terms.slice(1).map((term, index): Concept => {
    const weight = (rarityOf(term) + rarityOf(terms[index] ?? '')) / 2 / whole;
    // "time zone" is also written "timezone".
    const forms = [`${terms[index]} ${term}`, terms[index] + term];
    return { weight, forms: new Map(forms.map((form) => [form, 1])) };
  });
  const promise = counts.map((held, index) => {
    const presence = ([form, share]: [string, number]): number =>
      (share * Math.log1p(held.get(form) ?? 0)) / Math.log(10 + (sizes[index] ?? 0));
    return sum(words.map(({ weight, forms }) => weight * Math.sqrt(Math.max(...[...forms].map(presence)))));
  });
  const isAbsent = (term: string): boolean =>
    terms.includes(term) && [term, ...synonymsOf(term)].every((form) => totalOf(counts, form) === 0);
  const absent = (corrected.match(/\w+(?:[.-]\w+)*/g) ?? []).filter((word) => isAbsent(termOf(word)));
  return {
    text: corrected,
    names: namesIn(corrected),
    isIdentifier: isIdentifier(corrected),
    unknown: [...new Set([...absent, ...strangeNames(corrected, databases)])],
    words,
    pairs,
    corrections,
    promise,
  };
}
