import * as z from 'zod';
import { LIMITS, plural } from '../core/index.js';
import { field, grouped } from './fields.js';

export const mediaFields = grouped('Media', {
  media: field(z.boolean().default(false), { description: 'Save images and videos in media/, beside the Markdown' }),
  maxMediaBytes: field(z.int().min(1).default(LIMITS.mediaBytes), {
    description: 'Largest image or video to save',
    setting: true,
    trusted: true,
  }),
});

export const describeMedia = ({ saved, failed }: { saved: number; failed: number }): string =>
  `Saved ${plural(saved, 'media file')}${failed > 0 ? `; ${failed} could not be saved` : ''}.`;
