import { existsSync } from 'node:fs';
import { watchForEndlessSteps } from '../program/mistakes/watchdog.js';
import { InputError } from '../base/errors.js';
import { writeEach, writeWhole } from '../base/output-file.js';
import { parseInteger } from '../base/quantities.js';
import type { Coordinator } from '../coordinator/coordinator.js';
import { isSettled, isSuccess } from '../swarm/outcome.js';
import { unfaithful, type Result } from '../swarm/result.js';
import { MAX_DRAWN } from '../dashboard/recording/frames.js';
import { formatConfiguration } from '../graph/configuration.js';
import { tuneHeap } from '../runtime/heap.js';
import { Run } from '../runtime/run.js';
import { parseSwitch, read, type Given } from '../scenario/options.js';
import { inputFiles } from '../formats/input-files.js';
import { loadScenario } from '../formats/load.js';
import type { Scenario } from '../scenario/scenario.js';
import type { TraceWriter } from '../trace/writer.js';
import { checkOutputs, GIVEN_START, givenByUser } from './given.js';
import { makeLog } from '../runtime/logger.js';
import { accessOf, type NetworkFlags } from './network-flags.js';
import { showProgress } from './progress.js';
import { progressLine, summary } from './summary.js';
import { textPicture } from '../figure/writers/terminal.js';
import { SIGNALS } from './signals.js';
import { print } from './output.js';

export type RunFlags = NetworkFlags & { logLevel?: string } & Record<string, unknown>;

const DEFAULT_PORT = 8080;

/** `gouda run`, and with `joined` `gouda coordinator`. Returns the exit code. */
export async function run(file: string | undefined, flags: RunFlags, joined: boolean): Promise<number> {
  const given = await givenByUser(file, flags);
  const json = read(given.json, parseSwitch) ?? false;
  const port = read(given.serve, parsePort) ?? (joined ? DEFAULT_PORT : undefined);
  const access = accessOf(flags);
  if (port === undefined && flags.listen !== undefined) throw new InputError('--listen: it needs --serve');
  const scenario = loadScenario(given);
  watchForEndlessSteps(scenario.program);
  if (joined) refuseLocalOptions(given, scenario);
  checkRunOutputs(given, file, scenario);
  const [save, trace, page] = [given.save, given.trace, given.report].map(
    (entry) => entry?.value as string | undefined,
  );

  const log = makeLog(flags.logLevel ?? (process.stderr.isTTY && !joined ? 'warn' : 'info'));
  const server =
    port === undefined ? undefined : await (await import('../transport/server.js')).Server.listen(access, port);
  const detail = trace !== undefined || (page !== undefined && scenario.configuration.shape.size <= MAX_DRAWN);
  const swarm = await Run.open(scenario, { log, server, joined, token: access.token, detail });
  const { coordinator } = swarm;
  const tracer =
    trace === undefined
      ? null
      : new (await import('../trace/writer.js')).TraceWriter(trace, swarm, (message) =>
          log.warn({}, `${message}; the run goes on`),
        );
  const recorder = page === undefined ? null : (await import('../dashboard/report/report.js')).Report.of(swarm);
  log.info({ seed: scenario.seed, size: scenario.configuration.shape.size, runtime: scenario.runtime }, 'starting');
  if (scenario.init === 'given' && process.stderr.isTTY) process.stderr.write(`${GIVEN_START}\n`);
  const report = reporterOf(coordinator);
  if (server) (await import('./serve.js')).serve(server, swarm, log, json ? null : report);

  tuneHeap();
  let interrupted = false;
  const interruption = new Promise<void>((resolve) => {
    for (const signal of SIGNALS) process.on(signal, resolve);
  }).then(() => {
    interrupted = true;
    swarm.interrupt();
  });
  const clearProgress = server ? null : showProgress(() => progressLine(coordinator.status(0)));
  let result: Result;
  try {
    result = await swarm.finish().finally(clearProgress);
  } catch (error) {
    closeTrace(tracer, null);
    throw error;
  }

  writeEach([
    () => closeTrace(tracer, result),
    // A live run has told each verdict as it came.
    () => (json ? print(`${JSON.stringify(result)}\n`) : server || report()),
    () => save === undefined || writeWhole(save, formatConfiguration(coordinator.execution.swarm.configuration())),
    () => recorder && writeWhole(page!, recorder.html(result)),
  ]);
  if (json && result.faithful === false) log.warn({}, unfaithful(result)!);
  if (server) await interruption;
  return interrupted ? 130 : isSuccess(result.outcome) ? 0 : 1;
}

function checkRunOutputs({ save, trace, report }: Given, file: string | undefined, scenario: Scenario): void {
  const { program, options, configuration } = scenario;
  checkOutputs([trace, report], [file, ...inputFiles(scenario)]);
  // Saving over a saved configuration is how a run is carried on, so only that is allowed.
  const shape = (configuration.out ?? configuration.variables) ? undefined : options.shape;
  checkOutputs([save, trace, report], [file, ...inputFiles({ program, options: { ...options, shape } })]);
}

function closeTrace(tracer: TraceWriter | null, result: Result | null): void {
  tracer?.close(result);
  if (!tracer || tracer.began) return;
  const fate = existsSync(tracer.path) ? 'is left as it was' : 'was not written';
  process.stderr.write(`The swarm never started, so there is no trace: ${tracer.path} ${fate}.\n`);
}

function parsePort(text: string): number | undefined {
  if (/^[a-z]+$/i.test(text)) return parseSwitch(text) ? DEFAULT_PORT : undefined;
  if (/\.ya?ml$/i.test(text)) throw new InputError('it takes a port; put the scenario file before it');
  return parseInteger(text, 0, 65_535);
}

function refuseLocalOptions(given: Given, { runtime }: Scenario): void {
  const local = given.hosts ?? given.restartAfter ?? (runtime === 'processes' ? undefined : given.runtime);
  if (local) throw new InputError(`${local.place}: gouda coordinator starts no particles itself; use gouda run`);
}

/** Prints the swarm as it is. A live run does so at each verdict, with only the faults that are new. */
function reporterOf(coordinator: Coordinator): () => void {
  let toldMs = -1;
  return () => {
    const { swarm, lifecycle } = coordinator.execution;
    const status = coordinator.status();
    const down = [...lifecycle.downs.keys()].map((slot) => swarm.name(slot));
    const recoveries = status.recoveries.filter(({ atMs }) => atMs >= toldMs);
    if (isSettled(status.outcome)) toldMs = status.elapsedMs;
    const picture = coordinator.particles.starting
      ? ''
      : textPicture(swarm.program, swarm.configuration(), status.outcome, down);
    print(picture + summary({ ...status, recoveries }));
  };
}
