import { createElement, type ElementNode, hasClass, readableText, textContent } from '../../../dom/index.js';
import { counted, unread } from '../data.js';
import { attributeAt, copyOf, first, outermost, type SitePage, textAt } from '../page.js';
import type { Post, Reading } from '../reading.js';
import type { ReaderContext } from '../site-reader.js';

/** Formulas stand in the text as TeX between dollar signs, for MathJax to find. */
export function withMath(body: ElementNode | undefined): ElementNode | undefined {
  return (
    body &&
    copyOf(body, (element) => {
      if (hasClass(element, 'js-post-notice')) return [createElement('blockquote', {}, [textAt(element, 'b') ?? ''])];
      const [, fence, tex] =
        (hasClass(element, 'math-container') && /^\\?(\$\$?)([\s\S]*?)\\?\1$/.exec(textContent(element))) || [];
      return tex
        ? [createElement('script', { type: fence === '$$' ? 'math/tex; mode=display' : 'math/tex' }, [tex])]
        : undefined;
    })
  );
}

const commentOf = (comment: ElementNode): Post => ({
  author: textAt(comment, '[itemprop="author"] [itemprop="name"], .comment-user'),
  published: (
    textAt(comment, '[itemprop="datePublished"]') ?? attributeAt(comment, '.comment-date [title]', 'title')
  )?.slice(0, 10),
  element: withMath(first(comment, '.comment-copy, [itemprop="text"]')),
});

function postOf(post: ElementNode): Post {
  // An editor's signature comes before the writer's.
  const signature = outermost(post, '.post-signature').at(-1);
  const names = outermost(signature, '.user-details');
  const score = post.attributes['data-score'] ?? textAt(post, '.js-vote-count');
  const writer = first(names.at(-1), 'a[href*="/users/"], [itemprop="name"]') ?? names.at(-1);
  return {
    author: writer && (writer.attributes.content ?? (readableText(writer) || undefined)),
    published:
      attributeAt(post, 'time[itemprop="dateCreated"]', 'datetime') ?? attributeAt(signature, '.relativetime', 'title'),
    details: [counted(score, 'vote'), hasClass(post, 'accepted-answer') && 'accepted answer'],
    element: withMath(first(post, '.js-post-body, .post-text, .s-prose')),
    replies: outermost(post, '[itemprop="comment"], li.comment').map(commentOf),
  };
}

export const commentsFirst = (comments: Post[], answers: Post[]): Post[] => [
  ...(comments.length > 0 ? [{ details: ['Comments on the question'], replies: comments }] : []),
  ...answers,
];

export function readPage({ tree }: SitePage, context: ReaderContext): Reading | undefined {
  const element = first(tree, '#question');
  const { replies: comments = [], ...question } = element ? postOf(element) : {};
  if (!question.element) return undefined;
  const answers = outermost(tree, '#answers .answer').map(postOf);
  const total = Number(attributeAt(tree, '[data-answercount]', 'data-answercount') ?? 0);
  const folded = outermost(tree, '[data-remaining-comments-count]').reduce(
    (sum, { attributes }) => sum + (Number(attributes['data-remaining-comments-count']) || 0),
    0,
  );
  return {
    ...question,
    title: textAt(tree, '#question-header h1'),
    replies: commentsFirst(comments, answers),
    missing: context.replies
      ? [
          ...unread(total - answers.length, 'answer', 'they are on further pages'),
          ...unread(folded, 'comment', 'the page folds them away'),
        ]
      : [],
  };
}
