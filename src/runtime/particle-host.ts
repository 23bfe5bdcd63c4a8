/** The program that `gouda run` starts for each of its hosts. It is bundled into one file, to start quickly. */
import { writeSync } from 'node:fs';
import { confine } from '../program/mistakes/confine.js';
import { fromPortable } from '../program/loading/portable.js';
import { watchForEndlessSteps } from '../program/mistakes/watchdog.js';
import { SILENT } from '../base/log.js';
import { exit } from '../base/process.js';
import { LOOPBACK } from '../transport/access.js';
import { tuneHeap } from './heap.js';
import type { Assignment } from './host-processes.js';
import { runSocketHost } from './socket-host.js';

/** Everything that a run can change is made here, the algorithm included, so nothing of one run reaches the next. */
async function serve({ join, key, token, debug, portable }: Assignment, until: AbortSignal): Promise<void> {
  if (typeof portable !== 'string') confine();
  const program = fromPortable(portable);
  watchForEndlessSteps(program);
  // Every host would take longer to start if it loaded pino.
  const log = debug ? (await import('./logger.js')).makeLog('debug') : SILENT;
  await runSocketHost({ program, join, capacity: 1, access: { ...LOOPBACK, token }, port: 0, key, log, until });
  writeSync(3, '\n');
}

let run = new AbortController();
let unread = '';

process.stdin.setEncoding('utf8').on('data', (more: string) => {
  const lines = (unread + more).split('\n');
  unread = lines.pop()!;
  for (const line of lines) {
    const assignment = JSON.parse(line) as Assignment | null;
    if (assignment) void serve(assignment, (run = new AbortController()).signal);
    else run.abort();
  }
});
process.stdin.on('close', () => exit(0));
// Ctrl-C reaches the whole process group. The coordinator must not take that for a fault; it ends us itself.
process.on('SIGINT', () => {});
tuneHeap();
