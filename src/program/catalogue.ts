/** Which algorithm is meant. Nothing here reads a file: code runs only when the user has named it. */
import { election } from '../algorithms/election/index.js';
import { InputError, quote } from '../base/errors.js';
import type { Signature } from '../graph/configuration.js';
import type { Setting } from '../graph/shape.js';
import { compile, compileFor } from './compile.js';
import { loaderOf, type Packages } from './loading/modules.js';
import { underWay } from './mistakes/errors.js';
import type { Program, Source } from './program.js';
import colouring from '../algorithms/colouring.js';
import erosion from '../algorithms/erosion.js';

export const DEFAULT_PROGRAM = election;
export const BUILT_IN: readonly Program[] = [election, compileFor(erosionOn), compileFor(colouring)];

function erosionOn({ views }: Setting): typeof erosion {
  if (views) return erosion;
  throw new InputError("erosion needs the triangular grid, and this is a graph; hexagon:R is the grid's disc");
}

/** A user's algorithm may have the same name, but it has a fingerprint. */
export function isDefault({ name, fingerprint }: Signature): boolean {
  return name === DEFAULT_PROGRAM.name && fingerprint === null;
}

export function builtIn(name: string): Program | undefined {
  return BUILT_IN.find((program) => program.name === name.trim().toLowerCase());
}

/** A file or a host is for another algorithm than the one in use. `wanted` is what to pass to `--algorithm`. */
export class WrongAlgorithm extends InputError {
  constructor(
    message: string,
    readonly wanted: string,
  ) {
    super(message);
  }
}

/** An algorithm's name, with its fingerprint if it has one. */
export function nameOf({ name, fingerprint }: Signature): string {
  return `${quote(name)}${fingerprint ? ` (fingerprint ${fingerprint})` : ''}`;
}

/** The fingerprint of an object that a program passed. It hashes other text than a file's, so the two cannot be compared. */
export const OBJECT_PREFIX = 'object-';

/** Whether something signed so is for this program. With no fingerprint, the name is enough. */
function matches({ name, fingerprint }: Signature, program: Signature): boolean {
  if (name !== program.name) return false;
  if (fingerprint === null || fingerprint === program.fingerprint) return true;
  return (
    program.fingerprint !== null &&
    fingerprint.startsWith(OBJECT_PREFIX) !== program.fingerprint.startsWith(OBJECT_PREFIX)
  );
}

/**
 * The program for something stored: the one that the user `named`, if it matches, or else a built-in one. A scenario or
 * a configuration is `editable`, and a trace is not.
 */
export function programFor(signature: Signature, named: Program | undefined, editable = false): Program {
  const own = signature.fingerprint === null ? builtIn(signature.name) : undefined;
  const program = named ?? own;
  if (program && (program === own || matches(signature, program))) return program;
  const advice = named && editable ? 'Delete its "algorithm" and "fingerprint" to use it with any algorithm. ' : '';
  if (named?.name === signature.name && named.fingerprint !== null) {
    const remedy = editable
      ? 'Delete its "fingerprint" to use it with this one'
      : 'Pass --any-fingerprint to check its writes against this one';
    throw new InputError(
      `it is for the algorithm ${nameOf(signature)}, and not for this version of it (${named.fingerprint}). ${remedy}`,
    );
  }
  const wanted = own?.name ?? 'FILE';
  const cause = named ? `and not for ${nameOf(named)}` : 'and Gouda runs no code unless you name it';
  const message = `it is for the algorithm ${nameOf(signature)}, ${cause}. ${advice}Pass --algorithm ${wanted}`;
  throw new WrongAlgorithm(message, wanted);
}

/** Runs an algorithm's source, and compiles its default export. */
export function programOf(source: Source, packages: Packages): Program {
  underWay.source = source;
  return compile(loaderOf(source, packages), source);
}
