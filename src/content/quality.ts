export { assessQuality, type QualityIssue, USABLE_SCORE } from './quality/assess.js';
