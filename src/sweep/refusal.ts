import { InputError } from '../base/errors.js';

/** Why a stored file cannot be used. The command says which file, and what it was wanted for. */
export class Refusal extends InputError {
  constructor(
    reason: string,
    readonly remedy?: string,
  ) {
    super(reason);
  }
}

/** The complaint about an `--out` that holds something else. */
export function leftAsItIs(path: string, { message, remedy }: Refusal): InputError {
  return new InputError(
    `--out: ${path} is left as it is, since ${message}; ${remedy ?? 'remove it or name another file'}`,
  );
}
