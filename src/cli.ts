#!/usr/bin/env node
import { main } from './cli/index.js';

process.exitCode = await main(process.argv.slice(2));
// A connection that is still being opened cannot be cancelled, and must not hold up the exit.
process.stdout.write('', () => process.stderr.write('', () => process.exit()));
