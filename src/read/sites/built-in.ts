import { type ElementNode, hasClass, textContent } from '../../dom/index.js';
import { isViewer, VIEWER_TAGS } from '../openapi/marks.js';
import type { SitePage } from './page.js';
import type { Found, ReaderContext, SiteReader } from './site-reader.js';

export interface Methods {
  readUrl?(context: ReaderContext): Found;
  readPage?(page: SitePage, context: ReaderContext): Found;
}

/** What says whether a reader fits. Its code loads only when it does. */
export interface Entry extends Pick<SiteReader, 'name' | 'url' | 'marks'> {
  /** Knows the site's pages by one element. That costs far less than searching the source for `marks`. */
  isMark?(element: ElementNode): boolean;
  /** The only tags that `isMark` is asked about. */
  markTags?: string[];
  /** A text that the site's JSON exports hold. */
  exportMark?: string;
  /** People paste its markup into their own pages. */
  isPasted?: boolean;
  /** It sends other things in a post's place, with the status 200. So a short page in which its reader finds none is none. */
  showsStubs?: boolean;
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
    showsStubs: true,
    url: at('news.ycombinator.com', 'item\\?'),
    markTags: ['table'],
    isMark: (element) => hasClass(element, 'fatitem'),
    load: () => import('./hacker-news.js'),
  },
  {
    name: 'reddit',
    showsStubs: true,
    url: at(
      '(?:\\w+.)?reddit.com|redd.it',
      `(?:(?:r|u|user)/[^/]+/)?(?:comments|s|gallery)/\\w|(?<=redd\\.it/)\\w+${END}`,
    ),
    markTags: ['shreddit-post', 'shreddit-comment', 'div'],
    isMark: ({ name, attributes }) =>
      name === 'shreddit-post'
        ? attributes['view-context'] === 'CommentsPage'
        : name === 'shreddit-comment' || attributes.class === 'commentarea',
    load: () => import('./reddit/index.js'),
  },
  {
    name: 'discourse',
    markTags: ['meta'],
    isMark: ({ attributes }) => attributes.name === 'generator' && /^Discourse\b/.test(attributes.content ?? ''),
    load: () => import('./discourse.js'),
  },
  {
    name: 'stack-exchange',
    url: at(
      '(?:\\w+.){0,2}(?:(?:stackoverflow|stackexchange|serverfault|superuser|askubuntu|stackapps).com|mathoverflow.net)',
      `(?:questions|q|a)/\\d+(?:/|${END})`,
    ),
    markTags: ['div'],
    isMark: ({ attributes }) => attributes.id === 'question-header',
    load: () => import('./stack-exchange/index.js'),
  },
  {
    name: 'x',
    showsStubs: true,
    url: at('(?:www.|mobile.)?(?:x|twitter).com', '(?:i/web|\\w+)/(?:status|article)/\\d'),
    markTags: ['div'],
    isMark: ({ attributes: { 'data-testid': id } }) => id === 'tweetText' || id === 'twitterArticleRichTextView',
    isPasted: true,
    load: () => import('./x.js'),
  },
  {
    name: 'bluesky',
    showsStubs: true,
    url: at('bsky.app', 'profile/[^/]+/post/\\w'),
    load: () => import('./bluesky.js'),
  },
  {
    name: 'mastodon',
    // Another server's post, whose page only says that you are leaving.
    url: at('[^/]+', `@[\\w.-]+@[\\w.-]+/\\d+${END}`),
    markTags: ['div'],
    isMark: ({ attributes }) => attributes.id === 'mastodon',
    load: () => import('./mastodon.js'),
  },
  {
    name: 'youtube',
    showsStubs: true,
    url: at(
      '(?:www.|m.|music.)?youtube(?:-nocookie)?.com|youtu.be',
      'watch\\?|(?:shorts/|live/|embed/|(?<=be/))[\\w-]{11}',
    ),
    markTags: ['script'],
    isMark: (element) => textContent(element).slice(0, 500).includes('ytInitialPlayerResponse'),
    load: () => import('./youtube/index.js'),
  },
  {
    name: 'chatgpt',
    showsStubs: true,
    url: at('chatgpt.com|chat.openai.com', '(?:g/[^/]+/)?(?:share|c)/'),
    markTags: ['div'],
    isMark: ({ attributes }) => attributes['data-message-author-role'] === 'user',
    exportMark: '"current_node"',
    isPasted: true,
    load: () => import('./chats/chatgpt.js'),
  },
  {
    name: 'claude',
    showsStubs: true,
    url: at('claude.ai', '(?:share|chat)/'),
    markTags: ['div'],
    isMark: ({ attributes }) => attributes['data-testid'] === 'user-message',
    exportMark: '"chat_messages"',
    isPasted: true,
    load: () => import('./chats/claude.js'),
  },
  {
    name: 'gemini',
    showsStubs: true,
    url: at('gemini.google.com', '(?:u/\\d+/)?(?:share|app)/'),
    markTags: ['user-query'],
    isMark: () => true,
    isPasted: true,
    load: () => import('./chats/gemini.js'),
  },
  { name: 'grok', showsStubs: true, url: at('grok.com', '(?:share|chat|c)/'), load: () => import('./chats/grok.js') },
  {
    name: 'substack',
    markTags: ['div'],
    isMark: ({ attributes }) =>
      attributes.class === 'paywall' &&
      (attributes['aria-label'] === 'Paywall' || attributes['data-testid'] === 'paywall'),
    load: () => import('./substack.js'),
  },
  {
    name: 'openapi',
    markTags: VIEWER_TAGS,
    isMark: isViewer,
    isPasted: true,
    load: () => import('../openapi/files.js'),
  },
  {
    name: 'medium',
    markTags: ['p'],
    isMark: (element) => hasClass(element, 'pw-post-body-paragraph'),
    load: () => import('./medium.js'),
  },
];

export const READER_NAMES = BUILT_IN.map(({ name }) => name);
