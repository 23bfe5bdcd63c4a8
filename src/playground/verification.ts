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
import type { VerifyOptions, WitnessCase } from './case.js';
import { programInPage } from './resolve.js';
import { caseOfWitness } from './witness-case.js';

export interface Verdict {
  holds: boolean;
  /** One line of `report`, which is what the command prints. */
  conclusion: string;
  report: string;
  /** One for each failure or, if there is none, for a periodic execution. */
  cases: WitnessCase[];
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
  const cases = failures.map(({ statement, complaints, witness }) => {
    const lead = `It is false that ${statement}${complaints.map((words) => ` (${words})`).join('')}.`;
    return caseOfWitness(witness, plan.request, `Fails: ${statement}`, lead);
  });
  if (cases.length === 0 && cycle) {
    const lead = 'This is no failure: the fairness that was checked, or a coin, ends it sooner or later.';
    cases.push(caseOfWitness(cycle, plan.request, 'A periodic execution', lead));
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
