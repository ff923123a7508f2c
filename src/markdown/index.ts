export * from './constructs.js';
export { fencedCode } from './handlers/code.js';
export { isLayoutTable } from './handlers/table.js';
export { type Grid, rowsOf, toGrid } from './handlers/table-grid.js';
export { escapeLinkText, escapeUrl } from './inline/escape.js';
export { toHtml } from './to-html.js';
export { toMarkdown } from './to-markdown.js';
export { toText } from './to-text.js';
export type { MarkdownOptions } from './writer.js';
