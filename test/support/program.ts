import { execFile } from 'node:child_process';
import { promisify } from 'node:util';
import { ROOT } from './gouda.js';

/** Runs another program to its end and gives its stdout, trimmed. If it fails, the error holds all that it printed. */
export async function program(file, args, { cwd = ROOT, env = {} } = {}) {
  const options = { cwd, env: { ...process.env, ...env }, maxBuffer: 2 ** 26 };
  try {
    return (await promisify(execFile)(file, args, options)).stdout.trim();
  } catch (error) {
    error.message += error.stdout ?? '';
    throw error;
  }
}
