import { type Line, shareOf } from './model.js';

export const BULLET = /^(?:[•◦▪▫■□●○‣⁃·∙➢►▸✓\uf0a7\uf0b7]\s*|[-–*∗]\s+)(?=\S)/;
export const ORDINAL = /^(\d{1,3})[.)]\s+(?=\S)/;
export const LEADER = /(?: ?[.·]){4,} ?(?=[\divxlc]+(?:, ?\d+)*$)/i;
export const MAX_HEADING_LENGTH = 160;

export const isItem = (text: string): boolean => BULLET.test(text) || ORDINAL.test(text);
export const isBold = ({ spans }: Line): boolean =>
  shareOf(spans, (span) => span.isBold || span.isMono) > 0.95 && spans.some((span) => span.isBold);
