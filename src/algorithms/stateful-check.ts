/** Notices a `check` that keeps state between calls, which would carry one verdict into the next. */
import { InputError } from '../base/errors.js';
import type { Algorithm } from '../particle/algorithm.js';
import type { Source } from './program.js';

/** Asking again may take this long, and then this share of the time. */
const FREE_MS = 100;
const SHARE = 0.1;
/** A file that imports a package or one of Node's modules may open a file as it loads, so it is seldom loaded again. */
const RELOADS_WITH_PACKAGES = 20;

const MUTE = new Proxy({}, { get: () => () => {} }) as Console;

export class StateDetector {
  private readonly startMs = performance.now();
  private readonly maxReloads: number;
  private spentMs = 0;
  private calls = 0;

  /** `reload` gives the algorithm as it is before any call. One that was passed as an object stays as it is. */
  constructor(
    private readonly algorithm: Algorithm,
    { modules }: Source,
    private readonly reload: () => Algorithm = () => algorithm,
  ) {
    const hasPackages = Object.values(modules).some(({ packages }) => Object.keys(packages).length > 0);
    this.maxReloads = hasPackages ? RELOADS_WITH_PACKAGES : Infinity;
  }

  /** Has `ask` call `check` once more if there is time, and refuses another verdict than `complaint`. */
  confirm(complaint: string, ask: (algorithm: Algorithm) => string): void {
    const beforeMs = performance.now();
    if (this.spentMs > FREE_MS + SHARE * (beforeMs - this.startMs)) return;
    // At the first call a new copy could only agree, where the one that has just been called may not.
    const isAfresh = this.calls > 0 && this.calls <= this.maxReloads;
    const again = quietly(() => ask(isAfresh ? this.reload() : this.algorithm));
    this.calls++;
    this.spentMs += performance.now() - beforeMs;
    if (!again === !complaint) return;
    throw new InputError(
      `it keeps state between calls: the same swarm gave no complaint, and also "${complaint || again}". ` +
        'Declare what it counts or marks inside check',
    );
  }
}

/** The user has seen what it logs. */
function quietly<T>(work: () => T): T {
  const kept = console;
  globalThis.console = MUTE;
  try {
    return work();
  } finally {
    globalThis.console = kept;
  }
}
