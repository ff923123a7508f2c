export { operation } from './definition.js';
