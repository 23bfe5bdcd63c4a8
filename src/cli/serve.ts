import type { Log } from '../base/log.js';
import { addApi } from '../api/routes.js';
import { addDashboard } from '../dashboard/serving/routes.js';
import type { Run } from '../runtime/run.js';
import type { Server } from '../transport/server.js';

const TROUBLE_CHECK_MS = 1500;

/** Puts a run's API and dashboard on the server, calls `onVerdict` at each verdict, and says what holds the hosts up. */
export function serve(server: Server, run: Run, log: Log, onVerdict: (() => void) | null): void {
  const { coordinator } = run;
  addApi(server, coordinator);
  addDashboard(server, coordinator);
  if (onVerdict) coordinator.execution.observers.add((event) => event.type === 'verdict' && onVerdict());

  const url = `http://${server.address}/`;
  if (process.stderr.isTTY) process.stderr.write(`Dashboard at ${url} (Ctrl-C to stop)\n`);
  else log.info({ url }, 'serving the dashboard and API');

  // While hosts are still arriving the trouble changes, so it is told only once it has lasted.
  let seen: string | null = null;
  let told: string | null = null;
  setInterval(() => {
    const { trouble } = coordinator.particles;
    if (trouble === seen && trouble !== told) {
      if (trouble && process.stderr.isTTY) process.stderr.write(`${trouble}\n`);
      else if (trouble) log.warn({}, trouble);
      told = trouble;
    }
    seen = trouble;
  }, TROUBLE_CHECK_MS).unref();
}
