import * as evidence from './evidence.js';
import { type Profile, toProfile } from './profile.js';

/** What is known beyond the two elements being compared. */
export interface Background {
  rarity(word: string): number;
  /** The saved classes that the page still uses. */
  stillUsed: ReadonlySet<string>;
  /** The names of the other items in the saved element's series. */
  otherKeys: readonly string[];
}

/** What the element shares with every other in its place in a series. */
function looks(saved: Profile, found: Profile, { rarity, stillUsed }: Background): number {
  return (
    evidence.ofKind(saved, found) +
    evidence.ofClasses(saved, found, stillUsed) +
    evidence.ofStructure(saved, found) +
    evidence.ofPurpose(saved, found, rarity)
  );
}

const content = (saved: Profile, found: Profile): number =>
  evidence.ofSize(saved, found) +
  evidence.ofForm(saved, found) +
  evidence.ofLabels(saved, found) +
  evidence.ofAttributes(saved, found);

/** The evidence that `found` plays the same part as `saved`, in any item of a series. */
export function scoreAlike(saved: Profile, found: Profile, background: Background): number {
  const [identity, other] = [saved.traits.identity, found.traits.identity];
  const series = !identity ? 0 : !other ? -2 : (identity.role === 'own') === (other.role === 'own') ? 1.5 : -1;
  return looks(saved, found, background) + content(saved, found) + series;
}

/** The evidence that `found` is `saved`. */
export function scoreSame(saved: Profile, found: Profile, background: Background): number {
  const own = content(saved, found) + evidence.ofText(saved, found) + evidence.ofAddress(saved, found);
  const setting = looks(saved, found, background) + evidence.ofNeighbours(saved, found);
  const [identity, other] = [saved.traits.identity, found.traits.identity];
  if (!identity) return own + setting + (other?.role === 'record' ? -2.5 : other ? -0.5 : 0);

  const isAnother = other !== undefined && other.key !== identity.key && background.otherKeys.includes(other.key);
  const agreement = isAnother ? 0 : evidence.keyAgreement(saved, found);
  // The label, or the whole item, is not the value beside the label.
  const isName = other?.role === 'own' && identity.role !== 'own' && saved.traits.text !== found.traits.text;
  if (isName && (saved.traits.kind !== 'link' || (found.traits.kind !== 'link' && !found.traits.isInLink)))
    return own + Math.min(setting, 2.5) - 3;
  if (agreement > 0) return own + setting + agreement * (identity.role === 'own' ? 0.5 : 4);
  // In a pair such as "Easy / Difficulty", the other half may be the name.
  const partner = identity.texts.length === 2 && identity.role === 'own' && identity.texts[1] === other?.texts[1];
  if (partner && !isAnother && !/\d/.test(identity.texts[1] ?? '')) return own + setting;
  // Every item of the series looks the same, so looks cannot make up for a missing name.
  return own + Math.min(setting, 2.5) - (isAnother ? 6 : identity.role === 'record' ? 4.5 : 1.5);
}

export const surroundings = (saved: Profile, found: Profile): number =>
  evidence.ofStructure(saved, found) + evidence.ofNeighbours(saved, found);

/** What an element would score against itself, had it only been renamed. */
export const withoutNames = (saved: Profile, background: Background): number =>
  scoreSame(saved, toProfile({ ...saved.traits, classes: [], names: [], attributes: {} }), background);
