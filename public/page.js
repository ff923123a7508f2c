import { render } from './rendering.js';
import { commandFor, describeError, REASONS } from './words.js';

const byId = (id) => document.getElementById(id);
const SHOWN_LENGTH = 300;
const PARTS = ['source', 'rendered', 'tried', 'left-out'];
let reading = new AbortController();
/** The file that the URL box names, until something else is typed there. */
let file;
let fileName = 'page.md';

function element(name, ...children) {
  const made = document.createElement(name);
  made.append(...children);
  return made;
}

function say(message, isError = false) {
  byId('status').textContent = message;
  byId('status').classList.toggle('error', isError);
}

const fill = (id, rows) =>
  byId(id).replaceChildren(
    ...rows.map((cells) => element('tr', ...cells.map((cell) => element('td', ...[cell].flat())))),
  );

function showAttempts(attempts = []) {
  fill(
    'attempts',
    attempts.map(({ tier, reader, outcome, ms }) => [reader ? `${tier} (${reader})` : tier, outcome, `${ms} ms`]),
  );
  byId('tried').hidden = attempts.length === 0;
}

function showDropped(note, dropped = []) {
  const folded = (text) =>
    text.length > SHOWN_LENGTH
      ? element('details', element('summary', element('span', `${text.slice(0, SHOWN_LENGTH)}… `), 'all of it'), text)
      : text;
  fill(
    'dropped',
    dropped.map(({ reason, text, path }) => [
      [reason, element('small', REASONS[reason] ?? '')],
      [folded(text), element('small', path)],
    ]),
  );
  byId('dropped-count').textContent = dropped.length > 0 ? `(${dropped.length})` : '';
  byId('dropped-note').textContent = note;
  byId('dropped').closest('table').hidden = dropped.length === 0;
  byId('left-out').hidden = false;
}

function show({ markdown, metadata, quality, attempts }, warnings) {
  byId('source').hidden = false;
  byId('rendered').hidden = false;
  byId('markdown').value = markdown;
  render(byId('rendering'), markdown);
  showAttempts(attempts);
  byId('copy').textContent = 'Copy';
  fileName = `${
    (metadata.title ?? '')
      .match(/[\p{L}\p{N}]+/gu)
      ?.join('-')
      .slice(0, 80) ?? 'page'
  }.md`;
  const score = `quality ${quality.score}/100`;
  const facts = [metadata.title, `${metadata.wordCount.toLocaleString()} words`, score, ...quality.issues, ...warnings];
  say(facts.filter(Boolean).join(' · '));
}

async function ask(source, options, signal) {
  const headers = { authorization: `Bearer ${byId('token').value}` };
  const isFile = source instanceof File;
  const path = isFile ? `/v1/convert?${new URLSearchParams({ name: source.name, ...options })}` : '/v1/read';
  const body = isFile ? source : JSON.stringify({ url: source, ...options });
  const answer = await (await fetch(path, { method: 'POST', headers, body, signal })).json();
  signal.throwIfAborted();
  return answer;
}

/** Asking what was dropped turns the site readers off, so it is a request of its own. */
async function explain(source, options, { attempts }, signal) {
  const { reader } = attempts.findLast(({ reader, outcome }) => reader && outcome === 'ok') ?? {};
  if (reader) return showDropped(`The ${reader} reader read this page. A note at its end names anything missing.`);
  showDropped('Looking…');
  const { results, error } = await ask(source, { ...options, explain: true }, signal);
  const dropped = results?.[0]?.dropped ?? [];
  const note =
    dropped.length > 0 ? 'To keep what a visitor sees of these, choose "Whole page".' : 'Nothing was dropped.';
  showDropped(error ? describeError(error, true) : note, dropped);
}

async function read(source, options, signal) {
  const { results, failures, warnings, error } = await ask(source, options, signal);
  if (error?.code === 'UNAUTHORIZED') {
    byId('token').hidden = false;
    byId('token').focus();
    return say("Enter this server's token.", true);
  }
  sessionStorage.setItem('token', byId('token').value);
  if (error) {
    const attempts = failures?.[0]?.attempts ?? [];
    showAttempts(attempts);
    return say(describeError(error, Boolean(file) || attempts.some(({ tier }) => /browser|stealth/.test(tier))), true);
  }
  show(results[0], warnings);
  await explain(source, options, results[0], signal);
}

/** An http or https URL, or undefined. A host alone will do, but not a lone word. */
function toUrl(text) {
  const hasScheme = /^https?:\/\//i.test(text);
  if (!hasScheme && !/^(localhost|\[[\da-f:]+\]|[^\s/:@.]+(\.[^\s/:@.]+)+)(:\d+)?([/?#]|$)/i.test(text))
    return undefined;
  const isLocal = /^(localhost|\[|[\d.]+([:/]|$))/i.test(text);
  const url = hasScheme ? text : `http${isLocal ? '' : 's'}://${text}`;
  return URL.canParse(url) ? url : undefined;
}

function start() {
  reading.abort();
  reading = new AbortController();
  const { signal } = reading;
  for (const id of [...PARTS, 'command-line']) byId(id).hidden = true;
  const source = file ?? toUrl(byId('url').value.trim());
  if (!source)
    return say('That is no web address. Enter one such as https://example.com/article, or open a file.', true);
  const select = byId('select').value.trim();
  const options = {
    ...(byId('full').checked && { full: true }),
    ...(select && { select }),
    ...(byId('browser').checked && !file && { tier: 'browser' }),
  };
  // The address bar keeps the request for a reload, unless that would put a password in the history.
  const kept = file || new URL(source).password ? '' : `#${new URLSearchParams({ url: source, ...options })}`;
  history.replaceState(null, '', `/${kept}`);
  byId('command').textContent = commandFor(file?.name ?? source, options);
  byId('command-line').hidden = false;
  say('Reading…');
  read(source, options, signal).catch(
    (error) => signal.aborted || say(`The server did not answer: ${error.message}`, true),
  );
}

function open(chosen) {
  file = chosen;
  byId('url').value = chosen.name;
  start();
}

function restore() {
  const kept = new URLSearchParams(location.hash.slice(1));
  if (!kept.has('url')) return;
  file = undefined;
  byId('url').value = kept.get('url');
  byId('select').value = kept.get('select') ?? '';
  byId('full').checked = kept.has('full');
  byId('browser').checked = kept.has('tier');
  start();
}

byId('ask').addEventListener('submit', (event) => {
  event.preventDefault();
  start();
});
byId('url').addEventListener('input', () => {
  file = undefined;
});
for (const id of ['full', 'browser']) byId(id).addEventListener('change', () => byId('url').value && start());

byId('choose').addEventListener('click', () => byId('file').click());
byId('file').addEventListener('change', ({ target }) => {
  if (target.files[0]) open(target.files[0]);
  target.value = '';
});
for (const name of ['dragover', 'dragleave', 'drop'])
  document.addEventListener(name, (event) => {
    if (!event.dataTransfer.types.includes('Files')) return;
    event.preventDefault();
    document.body.classList.toggle('is-dragged-over', name === 'dragover');
    if (name === 'drop') open(event.dataTransfer.files[0]);
  });

byId('copy').addEventListener('click', async () => {
  byId('markdown').select();
  // Without https, a browser lends no clipboard.
  await navigator.clipboard?.writeText(byId('markdown').value);
  byId('copy').textContent = navigator.clipboard ? 'Copied' : 'Selected';
});
byId('download').addEventListener('click', () => {
  const href = URL.createObjectURL(new Blob([`${byId('markdown').value}\n`], { type: 'text/markdown' }));
  Object.assign(element('a'), { href, download: fileName }).click();
  URL.revokeObjectURL(href);
});

window.addEventListener('hashchange', restore);
byId('token').value = sessionStorage.getItem('token') ?? '';
byId('url').focus();
restore();
