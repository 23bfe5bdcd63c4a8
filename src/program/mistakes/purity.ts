/** Takes chance and time away from a user's code, which must give the same result every time. */
import { InputError } from '../../base/errors.js';

const { random } = Math;

/** Runs `work` with these sources of chance or time taken away. */
export function without<T>(sources: readonly ('Math.random' | 'Date.now')[], work: () => T): T {
  const kept = { random: Math.random, now: Date.now };
  const refuse = (name: string) => (): never => {
    const hint = name === 'Math.random' ? '. To toss a coin, have step return a list of outcomes' : '';
    throw new InputError(
      `it is not pure, since it calls ${name}; the same input must always give the same result${hint}`,
    );
  };
  if (sources.includes('Math.random')) Math.random = refuse('Math.random');
  if (sources.includes('Date.now')) Date.now = refuse('Date.now');
  try {
    return work();
  } finally {
    Math.random = kept.random;
    Date.now = kept.now;
  }
}

/** Gives `Math.random` back for `work`. Many packages draw an id or a hash key as they load. */
export function withChance<T>(work: () => T): T {
  return without([], () => {
    Math.random = random;
    return work();
  });
}
