export { type Download, download, listTooLarge } from './download.js';
export { Fetcher, type Politeness } from './fetcher.js';
export { RobotsCache, type RobotsFile, type SharedRobots } from './robots/cache.js';
export { parseRobots } from './robots/parse.js';
