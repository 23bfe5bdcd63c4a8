import { within } from '../base/errors.js';
import { writeEach, writeWhole } from '../base/output-file.js';
import { parseInteger, plural } from '../base/quantities.js';
import { Report } from '../dashboard/report/report.js';
import { textPicture } from '../figure/writers/terminal.js';
import { formatConfiguration } from '../graph/configuration.js';
import { roomOf, shapeFor } from '../graph/room.js';
import { sourceFiles } from '../program/program.js';
import { programOfConfiguration } from '../swarm/start.js';
import { replay, type ReplayOptions } from '../trace/replay.js';
import { namedAlgorithm, type AlgorithmFlag } from './algorithm.js';
import { checkOutputs } from './given.js';
import { print } from './output.js';
import { summary } from './summary.js';

export interface ReplayFlags extends AlgorithmFlag {
  anyFingerprint?: boolean;
  to?: string;
  json?: boolean;
  save?: string;
  report?: string;
}

/** Succeeds if the trace is true and whole, whatever the outcome of its run. */
export async function replayFile(file: string, flags: ReplayFlags): Promise<number> {
  const to = flags.to === undefined ? undefined : within('--to', () => parseInteger(flags.to!, 0));
  const outputs = (['save', 'report'] as const).map((key) => ({ value: flags[key], place: `--${key}` }));
  const program = namedAlgorithm(flags);
  checkOutputs(outputs, [file, ...sourceFiles(program)]);
  let report: Report | undefined;
  const observe: ReplayOptions['observe'] =
    flags.report === undefined
      ? undefined
      : (header, traced) => (report = new Report(traced, roomOf(shapeFor(header)), header.command)).observe;
  const { result, configuration, reached, unconfirmedReads } = await replay(file, {
    program,
    anyFingerprint: flags.anyFingerprint,
    to,
    observe,
  });

  if (flags.json) print(`${JSON.stringify(result)}\n`);
  else
    print(textPicture(programOfConfiguration(configuration, program), configuration, result.outcome) + summary(result));
  if (reached === 'cut' && flags.json) process.stderr.write(`${result.explanation}\n`);
  if (unconfirmedReads > 0) {
    const reads = plural(unconfirmedReads, 'read');
    process.stderr.write(`${reads} could not be checked: the writer was lost before it could report the value.\n`);
  }
  writeEach([
    () => flags.save === undefined || writeWhole(flags.save, formatConfiguration(configuration)),
    () => report && writeWhole(flags.report!, report.html(result)),
  ]);
  return reached === 'cut' ? 1 : 0;
}
