import type { SitePage } from './page.js';
import type { Found, ReaderContext, SiteReader } from './site-reader.js';

export interface Methods {
  readUrl?(context: ReaderContext): Found;
  readPage?(page: SitePage, context: ReaderContext): Found;
}

/** What says whether a reader fits. Its code loads only when it does. */
export interface Entry extends Pick<SiteReader, 'name' | 'url' | 'marks'> {
  load(): Promise<Methods>;
}

const at = (hosts: string, path: string): RegExp =>
  new RegExp(`^https?://(?:${hosts.replaceAll('.', '\\.')})/(?:${path})`, 'i');

/** First parts of a path that name a part of GitHub, and not an owner. */
const NO_OWNER =
  'about|advisories|apps|collections|customer-stories|enterprise|enterprises|events|explore|features|login|marketplace|notifications|orgs|readme|resources|security|settings|site|solutions|sponsors|topics|trending|user-attachments|users';
const END = '/?(?:[?#]|$)';

export const BUILT_IN: Entry[] = [
  {
    name: 'github',
    url: at(
      '(?:www.)?github.com',
      `(?!(?:${NO_OWNER})/)[\\w.-]+/[\\w.-]+(?:${END}|/(?:blob|tree)/.|/(?:issues|pull|discussions)/\\d|/releases(?:${END}|/tag/.|/latest${END}))|orgs/[\\w.-]+/discussions/\\d`,
    ),
    load: () => import('./github/index.js'),
  },
  {
    name: 'gist',
    url: at('gist.github.com', `(?:[\\w-]+/)?[\\da-f]{5,}${END}`),
    load: () => import('./github/gist.js'),
  },
  {
    name: 'hacker-news',
    url: at('news.ycombinator.com', 'item\\?'),
    marks: ['class="fatitem"', "class='fatitem'"],
    load: () => import('./hacker-news.js'),
  },
  {
    name: 'reddit',
    url: at('(?:\\w+.)?reddit.com', '(?:(?:r|u|user)/[^/]+/)?comments/\\w'),
    marks: ['view-context="CommentsPage"', "class='commentarea'", 'class="commentarea"'],
    load: () => import('./reddit.js'),
  },
  { name: 'discourse', marks: ['content="Discourse '], load: () => import('./discourse.js') },
  { name: 'stack-exchange', marks: ['id="question-header"'], load: () => import('./stack-exchange.js') },
  {
    name: 'x',
    url: at('(?:www.|mobile.)?(?:x|twitter).com', '(?:i/web|\\w+)/(?:status|article)/\\d'),
    marks: ['data-testid="tweetText"', 'data-testid="twitterArticleRichTextView"'],
    load: () => import('./x.js'),
  },
  {
    name: 'youtube',
    url: at(
      '(?:www.|m.|music.)?youtube(?:-nocookie)?.com|youtu.be',
      'watch\\?|(?:shorts/|live/|embed/|(?<=be/))[\\w-]{11}',
    ),
    marks: ['ytInitialPlayerResponse'],
    load: () => import('./youtube/index.js'),
  },
  {
    name: 'chatgpt',
    url: at('chatgpt.com|chat.openai.com', '(?:g/[^/]+/)?(?:share|c)/'),
    marks: ['data-message-author-role="', '"current_node"'],
    load: () => import('./chats/chatgpt.js'),
  },
  {
    name: 'claude',
    url: at('claude.ai', '(?:share|chat)/'),
    marks: ['font-claude-', '"chat_messages"'],
    load: () => import('./chats/claude.js'),
  },
  {
    name: 'gemini',
    url: at('gemini.google.com', '(?:u/\\d+/)?(?:share|app)/'),
    marks: ['<user-query'],
    load: () => import('./chats/gemini.js'),
  },
  { name: 'grok', url: at('grok.com', '(?:share|chat|c)/'), load: () => import('./chats/grok.js') },
];
