import { type Json, listAt, stringAt } from '../../core/index.js';
import type { Geo } from '../place.js';

const GEOHASH_DIGITS = '0123456789bcdefghjkmnpqrstuvwxyz';
const KM_PER_DEGREE = 111.2;
/** How much of a search's reach is relied on, since Stockist measures more exactly than this. */
const MARGIN = 0.8;

/** Each bit of a geohash halves the longitudes or the latitudes, in turn. */
function decodeGeohash(hash: string): Geo {
  const bits = [...hash].map((digit) => GEOHASH_DIGITS.indexOf(digit).toString(2).padStart(5, '0')).join('');
  const middle = (turn: number, reach: number): number =>
    [...bits]
      .filter((_, at) => at % 2 === turn)
      .reduce((sum, bit, at) => sum + ((bit === '1' ? 1 : -1) * reach) / 2 ** (at + 1), 0);
  return { latitude: Number(middle(1, 90).toFixed(5)), longitude: Number(middle(0, 180).toFixed(5)) };
}

/**
 * The points to search round, so that every pin of the map's overview is among the nearest `count` of one of them,
 * and within `distance`. That is taken as kilometres, which errs on the safe side if it is miles.
 */
export function pointsCovering(overview: Json, distance: number, count: number): Geo[] {
  const pins = listAt(overview, 'i')
    .flatMap((pin) => /^[\db-hjkmnp-z]+/.exec(stringAt(pin) ?? '') ?? [])
    .map(decodeGeohash);
  const uncovered = new Set(pins);
  const points: Geo[] = [];
  for (const point of uncovered) {
    points.push(point);
    const narrowing = Math.cos((point.latitude * Math.PI) / 180);
    const kmTo = ({ latitude, longitude }: Geo): number =>
      KM_PER_DEGREE * Math.hypot(latitude - point.latitude, (longitude - point.longitude) * narrowing);
    const near = pins.filter((pin) => kmTo(pin) <= distance * MARGIN).sort((a, b) => kmTo(a) - kmTo(b));
    for (const pin of near.slice(0, Math.ceil(count * MARGIN))) uncovered.delete(pin);
  }
  return points;
}
