#!/usr/bin/env node
import { CommanderError } from 'commander';
import { InputError } from '../base/errors.js';
import { makeProgram } from './program.js';

function exitCodeOf(error: unknown): number {
  if (error instanceof CommanderError) return error.exitCode === 0 ? 0 : 2;
  if (error instanceof InputError) process.stderr.write(`gouda: ${error.message}\n`);
  else console.error('gouda: internal error:', error);
  return error instanceof InputError ? 2 : 1;
}

// A reader such as `head` may leave early. That is no reason to lose the files that are still to be written.
for (const stream of [process.stdout, process.stderr]) {
  stream.on('error', (error: NodeJS.ErrnoException) => {
    if (error.code !== 'EPIPE') throw error;
  });
}

let code = 0;
try {
  await makeProgram((given) => (code = given)).parseAsync();
} catch (error) {
  code = exitCodeOf(error);
}
await Promise.all([process.stdout, process.stderr].map((stream) => new Promise((done) => stream.write('', done))));
process.exit(code);
