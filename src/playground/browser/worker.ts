/** Runs one case, on a thread of its own, so that no case and no algorithm can hang the page. */
import { messageOf } from '../../base/errors.js';
import { SILENT, type Log } from '../../base/log.js';
import { parseCommand } from '../../coordinator/commands/commands.js';
import { Backend } from '../../dashboard/serving/backend.js';
import { Run } from '../../runtime/run.js';
import { Pacer } from '../pacer.js';
import { resolveCase } from '../resolve.js';
import type { Question, ToPage, ToWorker } from './protocol.js';

const tell = (message: ToPage): void => postMessage(message);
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
  tell({ type: 'opened', seed: scenario.seed });
  backend.feed.join(client);
  await run.finish();
}

onmessage = ({ data }: MessageEvent<ToWorker>) => {
  if (data.type === 'open') open(data).catch(fail);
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
