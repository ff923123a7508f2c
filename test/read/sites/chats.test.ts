// biome-ignore assist/source/organizeImports: the stand-in for the web must load first
import { blocks, outcomes, saved, web } from './support.js';
import { expect, test } from 'vitest';

const talk = (site) => blocks('# Tides', '## User', 'Why two?', `## Assistant (${site})`, '### Moon', 'It **pulls**.');
const [ANSWER, MARKDOWN] = ['<h1>Moon</h1><p>It <b>pulls</b>.</p><button>Copy</button>', '# Moon\n\nIt **pulls**.'];
const CHATGPT = `<div data-message-author-role="user"><div class="whitespace-pre-wrap">Why two?</div></div>
  <h6 class="sr-only">ChatGPT said:</h6><div data-message-author-role="assistant"><div class="markdown">${ANSWER}</div></div>`;

test.each([
  ['ChatGPT', `<title>ChatGPT - Tides</title>${CHATGPT}`, undefined],
  [
    'Claude',
    `<title>Tides - Claude</title><div data-testid="user-message"><p>Why two?</p></div><div class="font-claude-response">${ANSWER}</div>`,
    undefined,
  ],
  [
    'Gemini',
    `<title>Gemini - Tides</title><user-query><div class="query-text"><span class="cdk-visually-hidden">You said</span><p>Why two?</p></div></user-query>
     <model-response><div class="markdown">Thinking</div><message-content class="model-response-text">${ANSWER}</message-content></model-response>`,
    undefined,
  ],
  [
    'Grok',
    `<title>Tides | Shared Grok Conversation</title><div class="items-end"><div class="message-bubble">Why two?</div></div>
     <div class="items-start"><div class="message-bubble">${ANSWER}</div></div>`,
    'https://grok.com/share/abc',
  ],
])('a saved page of %s has its roles', async (site, source, url) =>
  expect((await saved(source, url)).markdown).toBe(talk(site)),
);

const node = (parent, role, text, more = {}) => ({
  parent,
  message: { author: { role }, content: { content_type: 'text', parts: [text] }, ...more },
});
const conversation = {
  title: 'Tides',
  current_node: 'answer',
  mapping: {
    root: node(null, 'system', 'Be brief.'),
    question: node('root', 'user', 'Why two?'),
    retried: node('question', 'assistant', 'No idea.'),
    search: node('question', 'assistant', 'search("tides")', { recipient: 'web' }),
    answer: node('search', 'assistant', `${MARKDOWN} \ue200cite\ue202turn0\ue201`),
  },
};

test('a shared ChatGPT page is read from its data, along the branch that was shown', async () => {
  const table = [];
  function add(value) {
    if (value === null) return -5;
    const index = table.push(value) - 1;
    if (Array.isArray(value)) table[index] = value.map(add);
    else if (typeof value === 'object')
      table[index] = Object.fromEntries(Object.entries(value).map(([key, one]) => [`_${add(key)}`, add(one)]));
    return index;
  }
  add({ loaderData: { route: { serverResponse: { data: conversation } } } });
  const script = `window.__reactRouterContext.streamController.enqueue(${JSON.stringify(`${JSON.stringify(table)}\n`)});`;
  const site = await web({ 'chatgpt.com/share/abc': `<script>${script}</script>` });
  expect((await site.read('https://chatgpt.com/share/abc')).markdown).toBe(talk('ChatGPT'));
});

test('a shared Claude conversation is read from its snapshot', async () => {
  const content = [
    { type: 'thinking', thinking: 'Hm' },
    { type: 'text', text: MARKDOWN },
  ];
  const snapshot = {
    snapshot_name: 'Tides',
    chat_messages: [
      { sender: 'human', text: 'Why two?' },
      { sender: 'assistant', content },
    ],
  };
  const site = await web({ 'claude.ai/api/chat_snapshots/abc': snapshot });
  expect((await site.read('https://claude.ai/share/abc')).markdown).toBe(talk('Claude'));
  expect((await saved(JSON.stringify([snapshot]))).markdown).toBe(talk('Claude'));
});

test('an export holds every conversation, and other JSON passes through', async () => {
  const { markdown } = await saved(JSON.stringify([conversation, { ...conversation, title: 'Again' }]));
  expect(markdown.match(/^#{1,3} .*/gm)).toEqual([
    '# ChatGPT conversations',
    ...['Tides', 'Again'].flatMap((title) => [`## ${title}`, '### User', '### Assistant (ChatGPT)']),
  ]);
  expect((await saved('{"current_node": 1}')).markdown).toBe('{"current_node": 1}');
});

test('an article into which a conversation was pasted stays an article', async () => {
  const document = await saved(
    `<article><h1>On tides</h1>${'<p>The sea rises and falls twice in a day, and people ask why.</p>'.repeat(5)}${CHATGPT}</article>`,
  );
  expect(document.markdown).toContain('The sea rises');
  expect(outcomes(document)).toEqual(['chatgpt: only a part of the page']);
});
