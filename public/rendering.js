// The Markdown may hold HTML, such as a table. It is shown in a frame that can run and submit nothing.
const renderer = window.markdownit({ html: true });
// That frame has no origin, so it may not load our style sheet itself.
const STYLE = [...document.styleSheets[0].cssRules].map(({ cssText }) => cssText).join('');

function markCallout(quote) {
  const text = quote.firstElementChild?.firstChild;
  const [mark, kind] = /^\[!([\w-]+)\][+-]? *(?:(.+)\n?|\n)?/.exec(text?.nodeValue ?? '') ?? [];
  if (!mark) return;
  const title = mark.replace(/^\S+/, '').trim();
  text.nodeValue = text.nodeValue.slice(mark.length);
  quote.classList.add('callout');
  quote.prepend(Object.assign(document.createElement('p'), { className: 'callout-kind', textContent: title || kind }));
}

/** The frame itself must go nowhere, so a link opens a tab or is none. */
function sendAway(link) {
  if (!/^(https?|mailto):/i.test(link.getAttribute('href') ?? '')) link.removeAttribute('href');
  link.setAttribute('target', '_blank');
  link.setAttribute('rel', 'noopener noreferrer');
}

/** Puts a new frame in the place of `frame`, which must be in view: a browser may never paint one filled while hidden. */
export function render(frame, markdown) {
  const { body } = new DOMParser().parseFromString(`<body>${renderer.render(markdown)}`, 'text/html');
  for (const element of body.querySelectorAll('meta, base')) element.remove();
  for (const link of body.querySelectorAll('a, area')) sendAway(link);
  for (const quote of body.querySelectorAll('blockquote')) markCallout(quote);
  const fresh = frame.cloneNode();
  fresh.srcdoc = `<!doctype html><style>${STYLE}</style><body class="rendering">${body.innerHTML}`;
  frame.replaceWith(fresh);
}
