import { usageError } from '../core/index.js';
import type { CrawlRequest } from '../crawl/index.js';
import type { Element, Page } from '../select/index.js';

/** A list sends the name several times, and null leaves it out. */
export type FormValues = Record<string, string | number | string[] | null>;

function defaultsOf(control: Element): string[] {
  const type = control.attr('type')?.toLowerCase() ?? '';
  if (control.tag === 'textarea') return [control.rawText];
  if (control.tag === 'select') {
    const chosen = control.css('option[selected]');
    const options =
      control.attr('multiple') === undefined ? [chosen.last ?? control.css('option:not([disabled])').first] : chosen;
    return options.flatMap((option) => (option ? (option.attr('value') ?? option.text) : []));
  }
  if (/^(checkbox|radio)$/.test(type))
    return control.attr('checked') === undefined ? [] : [control.attr('value') ?? 'on'];
  return /^(submit|button|image|reset|file)$/.test(type) ? [] : [control.attr('value') ?? ''];
}

/** The request that submitting a form makes, with its hidden fields and defaults. */
export function formRequest(page: Page, target: Element | string, values: FormValues): CrawlRequest {
  const form = (typeof target === 'string' ? page.css(target).first : target)?.closest('form');
  if (!form)
    throw usageError(`${page.url} has no form at ${typeof target === 'string' ? `"${target}"` : 'that element'}.`);
  const fields = new URLSearchParams();
  const controls = form.css(':is(input, select, textarea)[name]:not([disabled], fieldset[disabled] *)');
  for (const control of controls)
    for (const value of defaultsOf(control)) fields.append(control.attr('name') ?? '', value);
  // Pressing Enter sends the first button, and some servers look for it.
  const button = form.css('button:not([type]), [type=submit]').first;
  if (button?.attr('name')) fields.append(button.attr('name') ?? '', button.attr('value') ?? '');
  for (const [name, given] of Object.entries(values)) {
    fields.delete(name);
    for (const value of [given ?? []].flat()) fields.append(name, String(value));
  }

  const url = new URL(page.resolve(form.attr('action')) ?? page.url);
  if (form.attr('method')?.toLowerCase() !== 'post') return { url: Object.assign(url, { search: `${fields}` }).href };
  return {
    url: url.href,
    method: 'POST',
    body: `${fields}`,
    headers: { 'content-type': 'application/x-www-form-urlencoded' },
  };
}
