import { InputError, oneOf, within } from '../base/errors.js';
import { parseInteger } from '../base/quantities.js';
import { alone } from '../threads/task.js';
import { checkShape } from '../verify/check-shape.js';
import { FAIRNESS } from '../verify/fairness.js';
import { planShapes, planUpTo, requireVerifiable, SHAPE_SEED, type Plan } from '../verify/jobs.js';
import { formatProgress, formatVerification, toVerificationFile } from '../verify/report.js';
import { DAEMONS, type DaemonName } from '../verify/state-space.js';
import { verify as carryOut, type ShapePool, type Verification } from '../verify/verify.js';
import { print, printed } from './output.js';
import { onThreads, saveWitness, subjectOf, type SharedFlags, type Subject } from './verify-search-flags.js';

export interface VerifyFlags extends SharedFlags {
  upTo?: string;
  daemon?: string;
  fairness?: string;
  exact?: boolean;
  labellings?: string;
}

const MAX_LABELLINGS = 1_000_000;

/** `gouda verify`. Returns the exit code. */
export async function verify(flags: VerifyFlags): Promise<number> {
  if ((flags.upTo === undefined) === (flags.shape === undefined)) {
    throw new InputError('give either --up-to N or --shape S, as in: gouda verify --up-to 6');
  }
  const daemon = within('--daemon', () => oneOf('daemon', flags.daemon ?? 'central', DAEMONS));
  const subject = subjectOf(flags, SHAPE_SEED, (size) => requireVerifiable(size, daemon));
  const plan = planOf(flags, subject, daemon);
  const verification = plan.small
    ? await carryOut(plan, alone(subject.program, checkShape))
    : await onThreads('verify-worker.js', subject, (pool: ShapePool, show) =>
        carryOut(plan, pool, (at) => show(() => formatProgress(at))),
      );

  print(flags.json ? `${JSON.stringify(toVerificationFile(verification))}\n` : formatVerification(verification));
  await printed();
  if (flags.witness !== undefined) save(flags.witness, verification);
  return verification.unfinished ? 130 : verification.failures.length === 0 ? 0 : 1;
}

function planOf(flags: VerifyFlags, { program, starts, shapes, parameters }: Subject, daemon: DaemonName): Plan {
  if (flags.tidy && daemon !== 'central') {
    throw new InputError('--tidy: moves made at once do not keep a configuration tidy, so it needs --daemon central');
  }
  const labellings =
    flags.labellings === undefined ? undefined : within('--labellings', () => parseLabellings(flags.labellings!));
  const fairness = within('--fairness', () => oneOf('fairness', flags.fairness ?? 'gouda', FAIRNESS));
  if (flags.root !== undefined && !shapes)
    throw new InputError('--root: it names a particle, so it needs --shape; with --up-to, every root is tried');
  const request = { program, starts, daemon, fairness, exact: flags.exact ?? false, labellings, parameters };
  return shapes
    ? within('--shape', () => planShapes(request, shapes))
    : within('--up-to', () => planUpTo(request, parseInteger(flags.upTo!, 1)));
}

function parseLabellings(text: string): number {
  return text.trim().toLowerCase() === 'all' ? Infinity : parseInteger(text, 1, MAX_LABELLINGS);
}

function save(path: string, { request: { program, daemon }, failures, cycle, unfinished }: Verification): void {
  const failure = failures.at(0);
  if (failure) {
    saveWitness(path, failure.witness, program, [`Found by \`gouda verify\`: it is false that ${failure.statement}.`]);
  } else if (cycle) {
    const kind = daemon === 'central' ? 'sequential execution' : 'execution';
    saveWitness(path, cycle, program, [`A periodic ${kind}, found by \`gouda verify\`.`]);
  } else {
    const why = unfinished ? 'nothing had been found' : 'there is no failure and no periodic execution';
    process.stderr.write(`Did not write ${path}: ${why} to put in it.\n`);
  }
}
