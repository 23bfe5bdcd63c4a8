/** The only way to stdout. Anything else that is written there goes to stderr, as it may be a user's `console.log`. */
import { InputError } from '../base/errors.js';

/** The stream's own method, which `confine` hides. */
const write = (Object.getPrototypeOf(process.stdout) as NodeJS.WriteStream).write.bind(process.stdout);

// An output that fails is no reason to lose the files that are still to be written. A reader such as `head` may leave
// early, which is no failure at all.
let unwritten: InputError | undefined;
function noteFailure(error?: NodeJS.ErrnoException | null): void {
  if (error && !/^(EPIPE|ERR_STREAM)/.test(error.code ?? '')) {
    unwritten ??= new InputError(`cannot write to stdout: ${error.message}`);
  }
}
process.stdout.on('error', noteFailure);

export function print(text: string): void {
  write(text);
}

/** Waits until all that was printed is out, and gives the complaint if it could not be. */
export async function printed(): Promise<InputError | undefined> {
  noteFailure(await new Promise<Error | null | undefined>((done) => write('', 'utf8', done)));
  return unwritten;
}
