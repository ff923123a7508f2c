export { registerWebfetch } from './webfetch.js';
