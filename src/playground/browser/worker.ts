/** Runs one case or one verification, on a thread of its own, so that no case and no algorithm can hang the page. */
import { messageOf } from '../../base/errors.js';
import { SILENT, type Log } from '../../base/log.js';
import { parseCommand } from '../../coordinator/commands/commands.js';
import { Backend } from '../../dashboard/serving/backend.js';
import { Run } from '../../runtime/run.js';
import { Pacer } from '../pacer.js';
import { optionsTakenBy, resolveCase } from '../resolve.js';
import { verifyInPage } from '../verification.js';
import type { Question, ToPage, ToWorker } from './protocol.js';

/** runner.ts passes it to this script. */
declare const port: MessagePort;

const PROGRESS_MS = 100;

const tell = (message: ToPage): void => port.postMessage(message);
const fail = (error: unknown): void => tell({ type: 'failed', why: messageOf(error) });

const pacer = new Pacer(0);
const client = {
  bufferedAmount: 0,
  send(json: string): void {
    client.bufferedAmount += json.length;
    tell({ type: 'event', json });
  },
  // The page is its only client, so it is waited for however far behind it falls.
  terminate(): void {},
};
/** A scripted fault that cannot be carried out ends `gouda run`. A live run only logs it. */
const log: Log = {
  ...SILENT,
  warn: (fields) => 'error' in fields && tell({ type: 'skipped', why: String(fields.error) }),
};
let answer: (question: Question) => unknown;

async function open({ options, source, speed }: Extract<ToWorker, { type: 'open' }>): Promise<void> {
  pacer.speed = speed;
  const scenario = resolveCase(options, source);
  const run = await Run.open(scenario, { log, drive: pacer.drive });
  const { coordinator } = run;
  const backend = new Backend(coordinator);
  answer = (question) => {
    if (question.type === 'command')
      return coordinator.command(parseCommand(question.text, scenario.configuration.shape.naming));
    return question.type === 'particle' ? backend.particle(question.at) : backend.scenarioRecorder.scenario();
  };
  tell({ type: 'opened', seed: scenario.seed, takes: optionsTakenBy(scenario.program) });
  backend.feed.join(client);
  await run.finish();
}

async function verify({ options, source }: Extract<ToWorker, { type: 'verify' }>): Promise<void> {
  let dueMs = 0;
  const verdict = await verifyInPage(source, options, (progress) => {
    if (performance.now() < dueMs) return;
    dueMs = performance.now() + PROGRESS_MS;
    tell({ type: 'progress', text: progress() });
  });
  tell({ type: 'verified', verdict });
}

port.onmessage = ({ data }: MessageEvent<ToWorker>) => {
  if (data.type === 'open') open(data).catch(fail);
  else if (data.type === 'verify') verify(data).catch(fail);
  else if (data.type === 'speed') pacer.speed = data.speed;
  else if (data.type === 'taken') client.bufferedAmount -= data.length;
  else {
    try {
      tell({ type: 'answer', value: answer(data) });
    } catch (error) {
      tell({ type: 'refused', why: messageOf(error) });
    }
  }
};
