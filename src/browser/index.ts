export type { Action, Captures, JsonExchange, Rendering, RenderOptions } from './messages.js';
