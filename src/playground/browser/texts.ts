/** The texts that a case can name. */
import { InputError, quote, unknownWord } from '../../base/errors.js';
import { BUILT_IN, builtIn, DEFAULT_PROGRAM } from '../../program/catalogue.js';
import { fingerprintOf } from '../../program/loading/fingerprint.js';
import type { Source } from '../../program/program.js';
import type { Offer, Starter, WitnessCase } from '../case.js';
import { translate } from '../translate.js';
import type { Drafts } from './drafts.js';

const ENDING = /(?=\.\w+$)/;
const DIGITS = 6;
const EDITED = new RegExp(`-[0-9a-f]{${DIGITS}}(?=\\.\\w+$)`);

/** What an entry of the browser's history holds beside its address, which has no code. */
export interface Kept {
  format: 1;
  text?: string;
  witness?: WitnessCase;
}

/** An edited text is named by its fingerprint, so that no link or command can mean two texts. */
export function nameOf({ file, text: original }: Starter, text: string): string {
  return text === original ? file : file.replace(ENDING, `-${fingerprintOf(text).slice(0, DIGITS)}`);
}

export class Texts {
  /** By name, every edited text that has run in this page. */
  private readonly edited = new Map<string, string>();

  constructor(
    private readonly offer: Offer,
    private readonly drafts: Drafts,
  ) {}

  /** The algorithms that are there from the start, with the default first. */
  get names(): string[] {
    return [...BUILT_IN.map(({ name }) => name), ...this.offer.starters.map(({ file }) => file)];
  }

  /** The starter that an algorithm is, stands for, or was edited from. */
  starterOf(name = DEFAULT_PROGRAM.name): Starter | undefined {
    const { starters } = this.offer;
    const own = builtIn(name);
    return (
      starters.find((one) => (own ? one.builtIn === own.name : one.file === name)) ??
      starters.find(({ file }) => file === name.replace(EDITED, ''))
    );
  }

  /** Lets cases name this text from now on, and returns that name. */
  add(starter: Starter, text: string): string {
    const name = nameOf(starter, text);
    if (name !== starter.file) this.edited.set(name, text);
    return name;
  }

  editedText(name = ''): string | undefined {
    return this.edited.get(name);
  }

  /** Undefined if it is built in, or not in this browser. */
  textOf(name?: string): string | undefined {
    const starter = this.starterOf(name);
    if (!starter || name === undefined) return undefined;
    const kept = (history.state as Kept | null)?.text;
    const text = [starter.text, this.edited.get(name), kept, this.drafts.lastOf(starter)].find(
      (one) => typeof one === 'string' && nameOf(starter, one) === name,
    );
    if (text !== undefined) this.add(starter, text);
    return text;
  }

  /** Whether it names an edited text that this browser does not have. */
  isMissing(name?: string): boolean {
    return EDITED.test(name ?? '') && this.starterOf(name) !== undefined && this.textOf(name) === undefined;
  }

  /** Null for a built-in algorithm. */
  sourceOf(name?: string): Source | null {
    const { source } = this.offer;
    if (name === undefined || builtIn(name)) return null;
    if (name === source?.entry) return source;
    const text = this.textOf(name);
    if (text !== undefined) return translate(name, text);
    if (this.isMissing(name)) {
      throw new InputError(
        `${quote(name)} was typed in another page, and a link holds no code. Ask for that file, paste it under ` +
          'Edit algorithm, and press Run',
      );
    }
    throw new InputError(`algorithm: ${unknownWord('algorithm', name, this.names).message}`);
  }
}
