import { setUp } from './setup.js';

setUp();
// npm moves to the package's folder, but paths on the command line are relative to where it was typed.
process.chdir(process.env.INIT_CWD ?? '.');
await import('../dist/cli.js');
