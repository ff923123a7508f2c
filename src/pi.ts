// The extension that pi loads, as package.json tells it to.
export { registerWebfetch as default } from './pi/index.js';
