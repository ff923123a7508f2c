import * as z from 'zod';
import { LIMITS, plural } from '../core/index.js';
import { field, grouped } from './fields.js';

export const mediaFields = grouped('Media', {
  media: field(z.boolean().default(false), {
    description: 'Save images and videos in media/, beside the Markdown',
    setting: true,
    settingIf: ({ output, outputDir, format, property, save }) =>
      !(format || property || save) && (output ? !/^-$|\.(te?xt|html?)$/i.test(String(output)) : outputDir),
  }),
  maxMediaBytes: field(z.int().min(1).default(LIMITS.mediaBytes), {
    description: 'Largest image or video to save',
    setting: true,
    trusted: true,
  }),
});

export function describeMedia(...folders: { saved: number; failed: number }[]): string {
  const [saved = 0, failed = 0] = (['saved', 'failed'] as const).map((name) =>
    folders.reduce((sum, one) => sum + one[name], 0),
  );
  return `Saved ${plural(saved, 'media file')}${failed > 0 ? `; ${failed} could not be saved` : ''}.`;
}
