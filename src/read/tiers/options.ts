import type { RenderOptions } from '../../browser/index.js';
import type { Tier } from '../../core/index.js';
import type { FetchOptions } from '../../net/index.js';

/** How pages are got. */
export interface AccessOptions extends FetchOptions, RenderOptions {
  /** `auto` takes the cheapest way that works. */
  tier?: Tier | 'auto';
  /** A result that scores less than this, out of 100, is not good enough. */
  minQuality?: number;
  /** Told what was missed or left out along the way. */
  onWarning?: (message: string) => void;
}
