import { USABLE_SCORE } from '../../content/index.js';
import type { AccessOptions, RawPage } from '../../read/index.js';
import type { Examined } from '../handlers/examine.js';
import type { Load } from '../loader.js';
import { hostOf } from '../rules/urls.js';

const MAX_HOSTS = 10_000;

/**
 * A handler on the starter may be content with a page that a worker would take to a browser, since it looks thin. So
 * its pages are first fetched as they come, and again, with the worker picking the tier, only if it finds them poor.
 */
export class SecondLook {
  /** Hosts whose last such page was better in a browser. */
  readonly #rendered = new Set<string>();

  constructor(private readonly options: AccessOptions) {}

  /** Whether the worker picks the tier from the start. */
  isNeedless({ job: { task, spec } }: Load): boolean {
    const isPinned = (task.tier ?? this.options.tier ?? 'auto') !== 'auto';
    return isPinned || spec.runsOnce === true || this.#rendered.has(hostOf(task.url));
  }

  /** Only a GET may be sent twice. Without a script, a browser would show the same, though a wall must be reported. */
  mayHelp({ job: { task } }: Load, page: RawPage, { quality }: Examined<unknown> = {}): boolean {
    const isEnough = (quality?.score ?? 100) >= (this.options.minQuality ?? USABLE_SCORE);
    if (!quality || (isEnough && !quality.issues.includes('text-in-scripts'))) return false;
    if ((task.method ?? 'GET').toUpperCase() !== 'GET') return false;
    return (
      /wall|challenge/.test(quality.issues.join()) || /<script[\s>]/i.test(Buffer.from(page.body).toString('latin1'))
    );
  }

  note({ job: { task } }: Load, { tier }: RawPage): void {
    if (this.#rendered.size >= MAX_HOSTS) this.#rendered.clear();
    if (tier === 'browser' || tier === 'stealth') this.#rendered.add(hostOf(task.url));
    else this.#rendered.delete(hostOf(task.url));
  }
}
