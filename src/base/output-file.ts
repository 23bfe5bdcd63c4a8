import { randomUUID } from 'node:crypto';
import {
  accessSync,
  appendFileSync,
  constants,
  existsSync,
  realpathSync,
  renameSync,
  rmSync,
  statSync,
  writeFileSync,
} from 'node:fs';
import { basename, dirname, join, resolve } from 'node:path';
import { InputError, messageOf } from './errors.js';

const LINES_AT_ONCE = 1000;

/** Refuses a path that could not be written, so that this is found before the work and not after. */
export function checkWritable(path: string): void {
  const folder = dirname(resolve(path));
  if (path === '') throw new InputError('the file name is empty');
  if (!existsSync(folder) || !statSync(folder).isDirectory()) {
    throw new InputError(`cannot write ${path}: there is no folder ${dirname(path)}`);
  }
  if (/[/\\]$/.test(path) || (existsSync(path) && statSync(path).isDirectory())) {
    throw new InputError(`cannot write ${path}: it is a folder`);
  }
  try {
    if (existsSync(path)) accessSync(path, constants.W_OK);
    if (!isDevice(path)) accessSync(folder, constants.W_OK);
  } catch {
    throw new InputError(`cannot write ${path}: permission denied`);
  }
}

/** Replaces the file in one step, so that a failure leaves the old one whole. Lines may be too many for one string. */
export function writeWhole(path: string, content: string | readonly string[]): void {
  const device = isDevice(path);
  const target = existsSync(path) && !device ? realpathSync(path) : path;
  // Processes on several machines may share a folder and an id.
  const draft = device ? target : `${dirname(target)}/.gouda-${randomUUID()}.tmp`;
  const lines = typeof content === 'string' ? [content] : content;
  const chunk = (first: number): string => lines.slice(first, first + LINES_AT_ONCE).join('');
  try {
    writeFileSync(draft, chunk(0), { mode: existsSync(target) ? statSync(target).mode : undefined });
    for (let first = LINES_AT_ONCE; first < lines.length; first += LINES_AT_ONCE) appendFileSync(draft, chunk(first));
    if (!device) renameSync(draft, target);
  } catch (error) {
    if (!device) rmSync(draft, { force: true });
    throw new InputError(`cannot write ${path}: ${messageOf(error)}`);
  }
}

/** Runs `work`, and turns a failure of the system into a complaint about the file. */
export function writing<T>(path: string, work: () => T): T {
  try {
    return work();
  } catch (error) {
    throw error instanceof InputError ? error : new InputError(`cannot write ${path}: ${messageOf(error)}`);
  }
}

/** Writes every output, even if one before it cannot be written, and then complains of all that could not. */
export function writeEach(writes: (() => unknown)[]): void {
  const complaints = writes.flatMap((write) => {
    try {
      write();
      return [];
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
      return error.message;
    }
  });
  if (complaints.length > 0) throw new InputError(complaints.join('; '));
}

/** The same for two paths to one file, through whatever links. */
export function identityOf(path: string): string {
  if (isDevice(path) || !existsSync(dirname(path))) return resolve(path);
  if (!existsSync(path)) return join(realpathSync(dirname(path)), basename(path));
  const { dev, ino } = statSync(path, { bigint: true });
  return `${dev} ${ino}`;
}

/** A pipe or a device such as /dev/stdout must be written to, never replaced. */
export function isDevice(path: string): boolean {
  return existsSync(path) && (!statSync(path).isFile() || /^\/dev\/(std|fd\/)/.test(resolve(path)));
}
