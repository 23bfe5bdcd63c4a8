import { InputError, oneOf, quote, within } from '../base/errors.js';
import { parseNumber } from '../base/quantities.js';
import { DAEMON_NAMES, type DaemonSpec } from '../coordinator/daemons/catalogue.js';
import type { Name } from '../graph/name.js';
import { withoutComment, wordsOf } from '../graph/quoted-names.js';
import { REPEAT, type Activation } from '../swarm/script.js';
import { textOf } from './options.js';

/** The file that a `daemon` option names, if any. */
export function scriptPath(value: unknown): string | undefined {
  return typeof value === 'string' ? /^\s*script:(.+)$/is.exec(value)?.[1] : undefined;
}

/** `parseName` reads a particle of a script, and refuses one that it may not name. */
export function parseDaemon(
  value: unknown,
  parseName: (word: string) => Name,
  readScript: (path: string) => string,
): DaemonSpec {
  if (typeof value === 'object' && value !== null) {
    const { script, ...others } = value as { script?: unknown };
    if (!Array.isArray(script) || Object.keys(others).length > 0) {
      throw new InputError("give a daemon's name, or a list of steps under the one key script");
    }
    return parseScript(script, (index) => `step ${index + 1}`, parseName);
  }
  const text = textOf(value);
  const [word, argument] = text.split(/:(.*)/s) as [string, string?];
  const name = oneOf('daemon', word, DAEMON_NAMES);
  if (name === 'distributed') return { name, probability: parseNumber(argument ?? '0.5', 0.001, 1, 'probability') };
  if (name === 'script') {
    if (!argument) throw new InputError('name the file of steps, as in script:steps.txt');
    const lines = readScript(argument).split('\n');
    return parseScript(lines, (index) => `${argument}:${index + 1}`, parseName);
  }
  if (argument !== undefined) throw new InputError(`${quote(text)}: the daemon ${name} takes no argument`);
  return { name };
}

/** A step is a line of one or more particles, which are activated together. */
function parseScript(
  lines: unknown[],
  placeOf: (index: number) => string,
  parseName: (word: string) => Name,
): DaemonSpec {
  const steps: Activation[][] = [];
  let repeatFrom: number | undefined;
  lines.forEach((line, index) =>
    within(placeOf(index), () => {
      // In YAML, the line with no quotes is a map.
      const words = JSON.stringify(line) === '{"repeat":null}' ? [REPEAT] : wordsOf(withoutComment(textOf(line)));
      if (words.join(' ') === REPEAT) {
        if (repeatFrom !== undefined) throw new InputError(`a script has only one "${REPEAT}"`);
        repeatFrom = steps.length;
      } else if (words.length > 0) steps.push(words.map((word) => parseActivation(word, parseName)));
    }),
  );
  if (steps.length === (repeatFrom ?? 0))
    throw new InputError(`the script has no step${repeatFrom ? ` after "${REPEAT}"` : ''}`);
  return { name: 'script', script: { steps, repeatFrom: repeatFrom ?? 0 } };
}

/** A particle whose own name ends in `@` and a number is taken for that. */
function parseActivation(word: string, parseName: (word: string) => Name): Activation {
  const [, name, draw] = /^(.+)@(\d{1,9})$/s.exec(word) ?? [];
  try {
    return { at: parseName(word) };
  } catch (error) {
    if (name === undefined) throw error;
    return { at: parseName(name), draw: Number(draw) };
  }
}
