/** Keeps what a user's file remembers, between calls of `check`, from reaching another run or verdict. */
import { InputError } from '../../base/errors.js';
import type { Algorithm } from '../../particle/algorithm.js';
import type { Source } from '../program.js';

/** Asking again may take this long, and then this share of the time. */
const FREE_MS = 100;
const SHARE = 0.1;
/** A file that imports a package may open a file as it loads, so it is copied only once the calls have grown this much. */
const GROWTH_WITH_PACKAGES = 1.1;

const MUTE = new Proxy({}, { get: () => () => {} }) as Console;

export class Copies {
  private readonly startMs = performance.now();
  private readonly growth: number;
  private spentMs = 0;
  private calls = 0;
  private copiedAt = 1;

  /** `load` runs the source again. An algorithm that was passed as an object has no other copy. */
  constructor(
    { modules }: Source,
    private readonly load: () => Algorithm,
  ) {
    const hasPackages = Object.values(modules).some(({ packages }) => Object.keys(packages).length > 0);
    this.growth = hasPackages ? GROWTH_WITH_PACKAGES : 1;
  }

  /** The algorithm as it is before any call. */
  fresh(): Algorithm {
    return quietly(this.load);
  }

  /** Has `ask` call `check` once more if there is time, and refuses another verdict than the `complaint` of `used`. */
  confirm(used: Algorithm, complaint: string, ask: (algorithm: Algorithm) => string): void {
    const beforeMs = performance.now();
    this.calls++;
    if (this.spentMs > FREE_MS + SHARE * (beforeMs - this.startMs)) return;
    // At the first call a new copy could only agree, where the one that has just been called may not.
    const isAfresh = this.calls > this.growth * this.copiedAt;
    if (isAfresh) this.copiedAt = this.calls;
    const again = quietly(() => ask(isAfresh ? this.load() : used));
    this.spentMs += performance.now() - beforeMs;
    if (!again === !complaint) return;
    throw new InputError(
      `it keeps state between calls: the same swarm gave no complaint, and also "${complaint || again}". ` +
        'Declare what it counts or marks inside check',
    );
  }
}

/** The user has seen what it logs, and it has had its chance to listen for the process's exit. A page has no process. */
function quietly<T>(work: () => T): T {
  const host = (globalThis.process as NodeJS.Process | undefined) ?? ({} as NodeJS.Process);
  // eslint-disable-next-line @typescript-eslint/unbound-method -- It is only put back.
  const kept = { console, on: host.on };
  globalThis.console = MUTE;
  host.on = () => host;
  try {
    return work();
  } finally {
    globalThis.console = kept.console;
    host.on = kept.on;
  }
}
