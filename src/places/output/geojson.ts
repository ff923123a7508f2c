import type { Report } from './report.js';
import { mainSheet } from './sheets.js';

/** A store without coordinates is kept, as a feature without a geometry. */
export function toGeoJson(report: Report): string {
  const points =
    report.audit?.rows.map(({ site, list }) => site?.geo ?? list?.geo) ?? report.places.map(({ geo }) => geo);
  const features = mainSheet(report).rows.map((properties, index) => {
    const point = points[index];
    const geometry = point ? { type: 'Point', coordinates: [point.longitude, point.latitude] } : null;
    return JSON.stringify({ type: 'Feature', geometry, properties });
  });
  return `{"type":"FeatureCollection","features":[\n${features.join(',\n')}\n]}\n`;
}
