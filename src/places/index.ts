export { extractPlaces } from './page/extract.js';
export type { Place } from './place.js';
