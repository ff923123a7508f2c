import type { Details } from '../place.js';
import { nameWords } from '../values/name.js';
import { codeKey, contradict, metresBetween, postalKey, share, urlKey } from '../values/same.js';
import { cityKey, compareStreets, houseNumber, streetKey } from '../values/street.js';

/** Two stores that are one, by their places in the two lists. */
export interface Pair {
  left: number;
  right: number;
  /** What they were recognised by. */
  by: string[];
}

/** A key that more stores than this share tells nothing, as a call centre's number does not. */
const MAX_SHARING = 40;
const ENOUGH = 3;
const NEXT_DOOR_METRES = 60;

/** Stores are compared only with those that share one of these, so that the work grows with their number alone. */
function keysOf({ name, street = '', city = '', postalCode, phone, code, url, geo }: Details) {
  const [road, town] = [streetKey(street), cityKey(city)];
  return {
    code: codeKey(code),
    phone,
    name: nameWords(name).join(''),
    url: url && urlKey(url),
    postalCode: postalKey(postalCode),
    road: road && `${road} ${town}`,
    door: road && `${houseNumber(street)} ${road}`,
    doorInTown: road && `${houseNumber(street)} ${road} ${town}`,
    spot: geo && `${geo.latitude.toFixed(2)} ${geo.longitude.toFixed(2)}`,
  };
}
type Keys = ReturnType<typeof keysOf>;

class Side {
  readonly keys: Keys[];
  readonly #index = new Map<string, number[]>();

  constructor(readonly stores: Details[]) {
    this.keys = stores.map(keysOf);
    this.keys.forEach((keys, position) => {
      for (const [kind, key] of Object.entries(keys)) {
        if (!key) continue;
        const holders = this.#index.get(`${kind} ${key}`);
        if (holders) holders.push(position);
        else this.#index.set(`${kind} ${key}`, [position]);
      }
    });
  }

  holding(kind: string, key: string | undefined): number[] {
    return this.#index.get(`${kind} ${key}`) ?? [];
  }
}

/** A site's ids may be its database's and not the company's, and then agree only by chance. */
function codesAgree(left: Side, right: Side): boolean {
  let balance = 0;
  left.stores.forEach((store, position) => {
    const twin = right.stores[right.holding('code', left.keys[position]?.code)[0] ?? -1];
    if (!twin) return;
    const telling = (['postalCode', 'phone', 'street'] as const).filter((field) => store[field] && twin[field]);
    balance += telling.length === 0 || telling.some((field) => share(field, store, twin)) ? 1 : -1;
  });
  return balance > 0;
}

function evidence(
  a: Details,
  b: Details,
  same: (kind: keyof Keys) => 'only' | 'shared' | undefined,
): [string, number][] {
  const inTown = share('postalCode', a, b) || share('city', a, b);
  const isElsewhere = !inTown && (contradict('postalCode', a, b) || contradict('city', a, b));
  const street = a.street && b.street ? compareStreets(a.street, b.street) : 'different';
  return [
    ['phone', same('phone') === 'only' ? 4 : same('phone') ? 1 : 0],
    [
      'address',
      { same: 5, partial: 4, near: share('postalCode', a, b) ? 2 : 1, different: 0 }[street] / (isElsewhere ? 2.5 : 1),
    ],
    ['name', same('name') === 'only' ? (isElsewhere ? 2 : 3) : same('name') ? 0.25 : 0],
    ['url', same('url') === 'only' ? 4 : 0],
    ['coordinates', a.geo && b.geo && metresBetween(a.geo, b.geo) < NEXT_DOOR_METRES ? 2 : 0],
    ['', (share('postalCode', a, b) ? 1 : 0) + (share('city', a, b) ? 0.5 : 0)],
  ];
}

/** Pairs the stores of two lists one to one, the surest pairs first. */
export function matchStores(leftStores: Details[], rightStores: Details[]): Pair[] {
  const [left, right] = [new Side(leftStores), new Side(rightStores)];
  const trustsCodes = codesAgree(left, right);
  const scored = left.keys.flatMap((keys, position) => {
    const sharing = Object.entries(keys).map(([kind, key]) => right.holding(kind, key));
    return [...new Set(sharing.filter(({ length }) => length <= MAX_SHARING).flat())].flatMap((other) => {
      const [a = {}, b = {}] = [leftStores[position], rightStores[other]];
      const same = (kind: keyof Keys): 'only' | 'shared' | undefined => {
        if (!keys[kind] || keys[kind] !== right.keys[other]?.[kind]) return undefined;
        return left.holding(kind, keys[kind]).length + right.holding(kind, keys[kind]).length === 2 ? 'only' : 'shared';
      };
      const byCode = trustsCodes && a.code && b.code ? (same('code') ? 12 : -3) : 0;
      const clues: [string, number][] = [['code', byCode], ...evidence(a, b, same)];
      const score = clues.reduce((sum, [, weight]) => sum + weight, 0);
      const by = clues.flatMap(([name, weight]) => (name && weight >= 2 ? name : []));
      return score >= ENOUGH ? { left: position, right: other, by, score } : [];
    });
  });
  const [usedLeft, usedRight] = [new Set<number>(), new Set<number>()];
  return scored
    .sort((a, b) => b.score - a.score)
    .filter(
      (pair) =>
        !usedLeft.has(pair.left) && !usedRight.has(pair.right) && usedLeft.add(pair.left) && usedRight.add(pair.right),
    )
    .map(({ score: _, ...pair }) => pair);
}
