export { payloadLinks } from './links.js';
export { Payload } from './payload.js';
export { toNodes } from './react.js';
