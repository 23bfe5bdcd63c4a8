/** `--param` and `--root`, which a configuration takes on. */
import { InputError, quote, within } from '../base/errors.js';
import { isRecord } from '../base/records.js';
import { requireParticle } from '../coordinator/commands/validate.js';
import type { Configuration } from '../graph/configuration.js';
import { nameIn } from '../graph/quoted-names.js';
import { NONE, type ParameterValues } from '../graph/shape.js';
import { checkedValues } from '../program/parameters.js';
import type { Program } from '../program/program.js';
import { textOf, type Entry, type Given } from './options.js';

/** The option `param` in any of its forms, as `NAME=VALUE` words. */
export function parameterWords(value: unknown): string[] {
  return [value ?? []]
    .flat()
    .flatMap((item) =>
      isRecord(item) ? Object.entries(item).map(([name, one]) => `${name}=${textOf(one ?? 'null')}`) : textOf(item),
    );
}

/** Flags override a file parameter by parameter. */
export function joinParameters(earlier: Entry | undefined, later: Entry): Entry {
  const [old, added] = [earlier, later].map((entry) =>
    entry ? within(entry.place, () => parameterWords(entry.value)) : [],
  );
  const names = new Set(added.map((word) => split(word)[0]));
  const kept = old.filter((word) => !names.has(split(word)[0]));
  return { value: [...kept, ...added], place: kept.length > 0 ? `${earlier!.place}, or ${later.place}` : later.place };
}

export function parametersOf(entry: Entry | undefined, { layout }: Program): ParameterValues {
  if (!entry) return {};
  return within(entry.place, () => {
    const pairs = parameterWords(entry.value).map(split);
    pairs.forEach(([name, value], index) => {
      if (!name || !value) throw new InputError(`${quote(name)} should have the form NAME=VALUE, as in K=7`);
      if (pairs.findIndex(([other]) => other === name) < index) throw new InputError(`${quote(name)} is given twice`);
    });
    return checkedValues(Object.fromEntries(pairs), layout.setting.parameters);
  });
}

/** A cell may be a list of two numbers. */
export function rootWord(value: unknown): string {
  return Array.isArray(value) ? value.map(textOf).join() : textOf(value);
}

export function withOptions(stored: Configuration, program: Program, { param, root }: Given): Configuration {
  if (!param && !root) return stored;
  const parameters = { ...stored.parameters, ...parametersOf(param, program) };
  return {
    ...stored,
    parameters,
    ...(root && { root: within(root.place, () => rootIn(stored, program, root.value)) }),
  };
}

function rootIn({ shape }: Configuration, program: Program, value: unknown): number {
  if (!program.layout.root)
    throw new InputError(`${program.name} has no root, since it does not declare assumes: ['root']`);
  const { naming } = shape;
  const name = nameIn(rootWord(value), naming);
  requireParticle(name, { has: (one) => shape.find(one) !== NONE, names: () => shape.names(), naming });
  return shape.find(name);
}

function split(word: string): [name: string, value: string] {
  const [name, value = ''] = word.split(/=(.*)/s);
  return [name.trim(), value.trim()];
}
