import { InputError, unknownWord } from '../base/errors.js';
import type { Random } from '../base/random.js';
import { inOrder, portsBySide, type Orientation } from '../graph/orientation.js';
import type { Setting } from '../graph/shape.js';
import type { Algorithm, Assumption, Value, Variables } from '../particle/algorithm.js';
import { isOccupied, occupiedPorts, portCount, type Labels } from '../particle/labels.js';
import { lowestPort } from '../particle/masks.js';
import { Codec } from '../particle/register.js';
import { CONSTANTS } from './declaration.js';
import { LABELS, VIEW_WORD_BITS, VIEW_WORDS } from './views.js';

const MAX_VARIABLE_BITS = 256;
const WORD_BITS = 30;

export type Declaration = Pick<Algorithm, 'variables' | 'portVariables' | 'triangles' | 'assumes'>;

/** A variable, and where it lies in a register. A register holds the index of its value. */
export class Variable {
  readonly bits: number;
  /** One, or one for each port. */
  readonly fields: { word: number; shift: number }[] = [];
  /** Whether it is a set of ports: a port variable of `[false, true]`. */
  readonly isPortSet: boolean;
  private readonly indices: Map<unknown, number>;

  constructor(
    readonly name: string,
    readonly values: readonly Value[],
    readonly perPort: boolean,
  ) {
    this.bits = Math.ceil(Math.log2(values.length));
    this.isPortSet = perPort && values.length === 2 && values[0] === false && values[1] === true;
    this.indices = new Map(values.map((value, index) => [value, index]));
  }

  /** Bits past the last index wrap round, so that every pattern is legal. */
  get(table: Int32Array, start: number, port = 0): number {
    const { word, shift } = this.fields[port];
    return ((table[start + word] >> shift) & ((1 << this.bits) - 1)) % this.values.length;
  }

  set(words: Int32Array, index: number, port = 0): void {
    const { word, shift } = this.fields[port];
    words[word] = (words[word] & ~(((1 << this.bits) - 1) << shift)) | (index << shift);
  }

  indexOf(value: unknown): number {
    if (this.isPortSet && typeof value === 'boolean') return Number(value);
    const index = this.indices.get(value);
    if (index !== undefined) return index;
    const listed = this.values.slice(0, 12).map(show).join(', ') + (this.values.length > 12 ? ', …' : '');
    throw new InputError(`${this.name} cannot be ${show(value)}; its values are ${listed}`);
  }
}

function show(value: unknown): string {
  if (typeof value === 'object' && value !== null) return Array.isArray(value) ? 'a list' : 'an object';
  return typeof value === 'string' ? JSON.stringify(value.slice(0, 60)) : String(value).slice(0, 60);
}

/** How an algorithm's variables lie in a register: in word 0 after any constants, and if need be in more words after any view. */
export class Layout {
  readonly variables: Variable[];
  /** The constants, if they are assumed. They are read as variables are, and set only when a swarm is made. */
  readonly root: Variable | undefined;
  readonly id: Variable | undefined;
  /** Their bits of word 0. */
  readonly constantMask: number;
  readonly assumes: readonly Assumption[];
  readonly chirality: boolean;
  readonly compass: boolean;
  /** The words that hold variables, and not the view. */
  readonly variableWords: number[] = [0];
  readonly triangles: boolean;
  readonly hasView: boolean;
  readonly codec: Codec;
  private readonly constants: Variable[];
  private readonly readable: Variable[];
  private readonly byName: Map<string, Variable>;

  /** If `loose`, a port variable can be corrupt on an empty port too, and it is for the rules to mend that. */
  constructor(
    { variables = {}, portVariables = {}, triangles = false, assumes = [] }: Declaration,
    readonly setting: Setting,
    private readonly loose = false,
  ) {
    const declare = (all: Record<string, readonly Value[]>, perPort: boolean): Variable[] =>
      Object.entries(all).map(([name, values]) => new Variable(name, values, perPort));
    this.variables = [...declare(portVariables, true), ...declare(variables, false)];
    this.byName = new Map(this.variables.map((variable) => [variable.name, variable]));
    const ids = (): number[] => Array.from({ length: setting.ids ?? 1 }, (_, id) => id);
    this.root = assumes.includes('root') ? new Variable('root', [false, true], false) : undefined;
    this.id = assumes.includes('ids') ? new Variable('id', ids(), false) : undefined;
    this.constants = [this.root, this.id].filter((constant) => constant !== undefined);
    this.readable = [...this.variables, ...this.constants];
    this.constantMask = 2 ** this.constants.reduce((sum, { bits }) => sum + bits, 0) - 1;
    this.assumes = assumes;
    this.chirality = assumes.includes('chirality');
    this.compass = assumes.includes('compass');
    this.triangles = triangles;
    this.hasView = triangles && setting.views;
    this.requireSmall();

    const widths = [0, ...new Array<number>(this.hasView ? VIEW_WORDS : 0).fill(VIEW_WORD_BITS)];
    let word = 0;
    for (const { bits, fields, perPort } of [...this.constants, ...this.variables]) {
      while (fields.length < (perPort ? setting.ports : 1)) {
        if (widths[word] + bits > WORD_BITS) this.variableWords.push((word = widths.push(0) - 1));
        fields.push({ word, shift: widths[word] });
        widths[word] += bits;
      }
    }
    this.codec = new Codec(widths.map((width) => Math.max(1, width)));
  }

  find(name: string): Variable | undefined {
    return this.byName.get(name);
  }

  constant(name: string): Variable | undefined {
    return this.constants.find((constant) => constant.name === name);
  }

  variable(name: string): Variable {
    const variable = this.byName.get(name);
    if (variable) return variable;
    if (this.constant(name)) throw new InputError(`${name} is a constant, and cannot be set`);
    if (CONSTANTS.has(name))
      throw new InputError(`a register has ${name} only if the algorithm declares assumes: ['${CONSTANTS.get(name)}']`);
    throw this.byName.size > 0
      ? unknownWord('variable', name, [...this.byName.keys()])
      : new InputError(`there is no variable ${show(name)}, nor any other`);
  }

  /** A register's variables and constants. Port variables go by side, so to have them by port pass `inOrder`. */
  read(table: Int32Array, start: number, orientation: Orientation): Variables {
    const register: Record<string, Value | Value[]> = {};
    for (const variable of this.readable) {
      const at = (port: number): Value => variable.values[variable.get(table, start, port)];
      register[variable.name] = variable.perPort ? portsBySide(orientation).map(at) : at(0);
    }
    return register;
  }

  /** The reverse of `read`. It leaves the variables that are not named as they are. A constant may be named with its value. */
  write(words: Int32Array, labels: Labels, given: Record<string, unknown>, orientation: Orientation): void {
    for (const name in given) {
      const value = given[name];
      if (this.constantMask !== 0 && this.holdsConstant(words, name, value)) continue;
      const variable = this.variable(name);
      if (!variable.perPort) {
        variable.set(words, variable.indexOf(value));
        continue;
      }
      const ports = portsBySide(orientation);
      if (!Array.isArray(value) || value.length !== ports.length) {
        const found = Array.isArray(value) ? `a list of ${value.length}` : show(value);
        throw new InputError(`${name} is a port variable, so it takes a list with a value for each port, not ${found}`);
      }
      for (let side = 0; side < ports.length; side++) {
        const counts = this.loose || isOccupied(labels, ports[side]);
        variable.set(words, counts ? variable.indexOf(value[side]) : 0, ports[side]);
      }
    }
  }

  /** Whether `words` has other variables than the register at `table[start]`. */
  variablesDiffer(table: Int32Array, start: number, words: Int32Array): boolean {
    const { variableWords } = this;
    for (let i = 0; i < variableWords.length; i++)
      if (table[start + variableWords[i]] !== words[variableWords[i]]) return true;
    return false;
  }

  blankEmptyPorts(words: Int32Array, labels: Labels): void {
    for (const variable of this.variables) {
      if (!variable.perPort) break;
      const empty = ~occupiedPorts(labels) & ((1 << this.setting.ports) - 1);
      for (let rest = empty; rest !== 0; rest &= rest - 1) variable.set(words, 0, lowestPort(rest));
    }
  }

  /** Draws every variable, and a port variable side by side. */
  drawVariables(words: Int32Array, random: Random, orientation: Orientation): void {
    const ports = portsBySide(orientation);
    for (const variable of this.variables) {
      const { values, perPort } = variable;
      if (!perPort) {
        variable.set(words, random.below(values.length));
        continue;
      }
      // Seeded runs of the election depend on these bits being one draw.
      const bits = values.length === 2 ? random.bits(ports.length) : null;
      for (let side = 0; side < ports.length; side++) {
        variable.set(words, bits === null ? random.below(values.length) : (bits >> side) & 1, ports[side]);
      }
    }
  }

  /** Random variables and a random view, with these constants. */
  arbitrary(
    random: Random,
    labels: Labels,
    constants: number,
    words: Int32Array = new Int32Array(this.codec.words),
  ): Int32Array {
    for (const word of this.variableWords) words[word] = word === 0 ? constants : 0;
    this.drawVariables(words, random, inOrder(portCount(labels)));
    if (!this.loose) this.blankEmptyPorts(words, labels);
    if (this.hasView) for (let i = LABELS; i < LABELS + VIEW_WORDS; i++) words[i] = random.bits(VIEW_WORD_BITS);
    return words;
  }

  private holdsConstant(words: Int32Array, name: string, value: unknown): boolean {
    const constant = this.constant(name);
    return constant !== undefined && constant.values[constant.get(words, 0)] === value;
  }

  private requireSmall(): void {
    const bitsOf = ({ bits, perPort }: Variable): number => (perPort ? this.setting.ports * bits : bits);
    const total = this.variables.reduce((sum, variable) => sum + bitsOf(variable), 0);
    if (total <= MAX_VARIABLE_BITS) return;
    const largest = this.variables.reduce((a, b) => (bitsOf(b) > bitsOf(a) ? b : a));
    throw new InputError(
      `the register is too large: its variables take ${total} bits, and the limit is ${MAX_VARIABLE_BITS}. ` +
        `The largest is ${largest.name}, with ${bitsOf(largest)}`,
    );
  }
}
