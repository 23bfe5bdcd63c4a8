/** `gouda verify`, for a page: the same checker on one thread, with its witnesses as cases. */
import { oneOf, within } from '../base/errors.js';
import { parseInteger } from '../base/quantities.js';
import { generateShape } from '../graph/generate.js';
import type { Program, Source } from '../program/program.js';
import { parametersOf, withOptions } from '../scenario/algorithm-options.js';
import { alone } from '../threads/task.js';
import { checkShape } from '../verify/check-shape.js';
import { FAIRNESS } from '../verify/fairness.js';
import { planShapes, planUpTo, requireVerifiable, SHAPE_SEED, type Plan, type Request } from '../verify/jobs.js';
import { conclusionOf, formatProgress, formatVerification } from '../verify/report.js';
import { DAEMONS } from '../verify/state-space.js';
import { verify } from '../verify/verify.js';
import type { ReadyCase, VerifyOptions } from './case.js';
import { programInPage } from './resolve.js';
import { caseOfWitness } from './witness-case.js';

export interface Verdict {
  holds: boolean;
  /** One line of `report`, which is what the command prints. */
  conclusion: string;
  report: string;
  /** One for each failure or, if there is none, for a periodic execution. */
  cases: ReadyCase[];
}

export async function verifyInPage(
  source: Source,
  options: VerifyOptions,
  show: (progress: () => string) => void,
): Promise<Verdict> {
  const program = programInPage(source);
  const plan = planOf(program, options);
  const verification = await verify(plan, alone(program, checkShape), (at) => show(() => formatProgress(at)));
  const { failures, cycle } = verification;
  const cases = failures.map(({ statement, complaints, witness }) => ({
    title: `Fails: ${statement}`,
    note: `It is false that ${statement}${complaints.map((words) => ` (${words})`).join('')}.`,
    options: caseOfWitness(witness, plan.request),
  }));
  if (cases.length === 0 && cycle) {
    const note =
      'This execution repeats for ever. It is no failure, since it is not fair in the sense that was checked.';
    cases.push({ title: 'A periodic execution', note, options: caseOfWitness(cycle, plan.request) });
  }
  const [conclusion, report] = [conclusionOf(verification), formatVerification(verification)];
  return { holds: failures.length === 0, conclusion, report, cases };
}

function planOf(program: Program, { upTo = '', shape: spec, param, ...options }: VerifyOptions): Plan {
  const given = { param: param && { value: param, place: 'param' } };
  const request: Request = {
    program,
    starts: program.start === 'blank' ? 'blank' : 'all',
    daemon: oneOf('daemon', options.daemon ?? 'central', DAEMONS),
    fairness: oneOf('fairness', options.fairness ?? 'gouda', FAIRNESS),
    exact: false,
    parameters: given.param && parametersOf(given.param, program),
  };
  if (spec === undefined) return within('size', () => planUpTo(request, parseInteger(upTo, 1)));
  return within('shape', () => {
    const shape = generateShape(spec, SHAPE_SEED, (size) => requireVerifiable(size, request.daemon));
    return planShapes(request, [withOptions({ shape }, program, given)]);
  });
}
