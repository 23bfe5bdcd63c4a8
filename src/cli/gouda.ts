#!/usr/bin/env node
import { CommanderError } from 'commander';
import { confine } from '../program/mistakes/confine.js';
import { InputError, NOT_UTF8 } from '../base/errors.js';
import { exit } from '../base/process.js';
import { shellWord } from '../scenario/command-line.js';
import { listenForNotes } from '../formats/notes.js';
import { printed } from './output.js';
import { makeProgram } from './commands.js';

/** What was typed, with this algorithm in place of any other. */
function retyped(algorithm: string): string {
  const words = process.argv
    .slice(2)
    .filter((word, i, all) => !/^--algorithm(=|$)/.test(word) && all[i - 1] !== '--algorithm');
  return ['gouda', ...words, '--algorithm', algorithm].map(shellWord).join(' ');
}

function exitCodeOf(error: unknown): number {
  if (error instanceof CommanderError) return error.exitCode === 0 ? 0 : 2;
  if (!(error instanceof InputError)) {
    console.error('gouda: internal error:', error);
    return 1;
  }
  process.stderr.write(`gouda: ${error.message}${'wanted' in error ? `:\n  ${retyped(String(error.wanted))}` : ''}\n`);
  if (error.message.includes(NOT_UTF8)) {
    process.stderr.write(`${NOT_UTF8} stands for bytes that are not UTF-8; save the file as UTF-8.\n`);
  }
  return 2;
}

process.stderr.on('error', () => {});
confine();
listenForNotes((text) => process.stderr.write(`gouda: note: ${text}\n`));

let code = 0;
try {
  await makeProgram((given) => (code = given)).parseAsync();
} catch (error) {
  code = exitCodeOf(error);
}
const unwritten = await printed();
if (unwritten) code = exitCodeOf(unwritten);
await new Promise((done) => process.stderr.write('', done));
exit(code);
