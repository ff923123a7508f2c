const byId = (id) => document.getElementById(id);
// The Markdown may hold HTML, such as a table. It is shown in a frame that can run and submit nothing.
const renderer = window.markdownit({ html: true });
// That frame has no origin, so it may not load our style sheet itself.
const STYLE = [...document.styleSheets[0].cssRules].map(({ cssText }) => cssText).join('');
const SHOWN_LENGTH = 300;
let reading = new AbortController();

function say(message, isError = false) {
  byId('status').textContent = message;
  byId('status').classList.toggle('error', isError);
}

function fill(id, rows) {
  byId(id).replaceChildren();
  for (const { cells, title = '' } of rows) {
    const row = Object.assign(byId(id).insertRow(), { title });
    for (const text of cells) row.insertCell().textContent = text;
  }
}

function show({ markdown, metadata, quality, attempts, dropped = [] }, warnings) {
  byId('markdown').value = markdown;
  byId('rendering').srcdoc =
    `<!doctype html><style>${STYLE}</style><body class="rendering">${renderer.render(markdown)}`;
  fill(
    'attempts',
    attempts.map(({ tier, reader, outcome, ms }) => ({
      cells: [reader ? `${tier} (${reader})` : tier, outcome, `${ms} ms`],
    })),
  );
  fill(
    'dropped',
    dropped.map(({ reason, text, path }) => ({
      cells: [reason, text.length > SHOWN_LENGTH ? `${text.slice(0, SHOWN_LENGTH)}…` : text],
      title: path,
    })),
  );
  byId('dropped-count').textContent = `(${dropped.length})`;
  byId('copy').textContent = 'Copy';
  byId('result').hidden = false;
  const score = `quality ${quality.score}/100`;
  const facts = [metadata.title, `${metadata.wordCount.toLocaleString()} words`, score, ...quality.issues, ...warnings];
  say(facts.filter(Boolean).join(' · '));
}

async function read(signal) {
  const response = await fetch('/v1/read', {
    method: 'POST',
    headers: { 'content-type': 'application/json', authorization: `Bearer ${byId('token').value}` },
    body: JSON.stringify({ url: byId('url').value.trim(), full: byId('full').checked, explain: true }),
    signal,
  });
  const { results, warnings, error } = await response.json();
  if (response.status === 401) {
    byId('token').hidden = false;
    byId('token').focus();
    say("Enter this server's token.", true);
  } else if (error) say(error.message, true);
  else show(results[0], warnings);
}

byId('ask').addEventListener('submit', (event) => {
  event.preventDefault();
  reading.abort();
  reading = new AbortController();
  const { signal } = reading;
  byId('result').hidden = true;
  say('Reading…');
  read(signal).catch((error) => signal.aborted || say(`The server did not answer: ${error.message}`, true));
});

byId('copy').addEventListener('click', async () => {
  byId('markdown').select();
  // Without https, a browser lends no clipboard.
  await navigator.clipboard?.writeText(byId('markdown').value);
  byId('copy').textContent = navigator.clipboard ? 'Copied' : 'Selected';
});

byId('url').focus();
