export { auditStores, countStatus, DEFAULT_FIELDS } from './audit/audit.js';
export { diffPlaces, isPlacesTable } from './audit/diff.js';
export { findColumns, isListHeader, readList } from './audit/list.js';
export { Findings } from './find/findings.js';
export { toGeoJson } from './output/geojson.js';
export { toHtml } from './output/html.js';
export { describeRoutes, type Report } from './output/report.js';
export { isTextColumn, mainSheet, workbookOf } from './output/sheets.js';
export { extractPlaces } from './page/extract.js';
export type { Place } from './place.js';
export { countryCode } from './values/countries.js';

/** What needs the network or the crawl loop, which most users of this folder never load. */
export const loadFinder = () => import('./find/index.js');
export const loadComparison = () => import('./audit/comparison.js');
