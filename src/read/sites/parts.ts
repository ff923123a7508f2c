import { createElement, type ElementNode, parseHtml } from '../../dom/index.js';
import { counted } from './data.js';
import { first, together } from './page.js';
import type { Post } from './reading.js';

/** The HTML of one post, as an API gives it. */
export const bodyIn = (html: string | undefined): ElementNode | undefined => first(parseHtml(html ?? ''), 'body');

export const paragraph = (text: string): ElementNode => createElement('p', {}, [text]);

export const link = (href: string | undefined, text?: string): ElementNode =>
  createElement('a', { href }, [text || href || '']);

/** A post that another one quotes. */
export const quotation = ({ author = '', element }: Post): ElementNode =>
  createElement('blockquote', {}, [paragraph(author), together([element])]);

/** A poll's options. Sites hide each one's votes while it is open. */
export const poll = (options: { text?: string; votes?: string }[], total: string | undefined): ElementNode =>
  together([
    paragraph(total ? `Poll, ${counted(total, 'vote')}:` : 'Poll:'),
    createElement(
      'ul',
      {},
      options.map(({ text = '', votes }) =>
        createElement('li', {}, [votes ? `${text} (${counted(votes, 'vote')})` : text]),
      ),
    ),
  ]);

/** What a post answers, as the parts that follow it. */
export const answered = (earlier: Post[]): (Post & { title: string })[] =>
  earlier.map((post) => ({ ...post, title: `In reply to ${post.author ?? 'a post'}` }));

export const nameWithHandle = (name: string | undefined, handle: string | undefined): string =>
  name ? `${name} (@${handle})` : `@${handle}`;
