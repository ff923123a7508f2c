export { toCommand } from './command.js';
export { main } from './main.js';
