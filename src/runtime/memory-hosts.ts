import type { Program } from '../program/program.js';
import type { Launch } from '../coordinator/hosts/remote-host.js';
import { Host, startParent } from '../host/host.js';
import type { Clock } from '../transport/clock.js';
import { memoryLink, type Link } from '../transport/link.js';
import type { Order, Read, Reply, Report } from '../transport/messages.js';

/** Launches hosts inside this process, on in-memory links. `accept` is the coordinator's door. */
export function memoryHosts(program: Program, clock: Clock, accept: (link: Link<Order, Report>) => void): Launch {
  const hosts = new Map<string, Host>();
  const parent = startParent();

  const dial = (endpoint: string): Link<Read, Reply> => {
    const [near, far] = memoryLink<Read, Reply>(clock);
    const host = hosts.get(endpoint);
    if (host) host.router.accept(far);
    else near.close();
    return near;
  };

  return (key) => {
    const endpoint = `memory://${key}`;
    const kill = (): void => {
      hosts.get(endpoint)?.stop();
      hosts.delete(endpoint);
    };
    const host = new Host(program, clock, dial, kill, parent);
    const [near, far] = memoryLink<Report, Order>(clock);
    hosts.set(endpoint, host);
    accept(far);
    host.join(near, { endpoint, pid: null, capacity: 1, key });
    return { kill, pause: () => {}, resume: () => {} };
  };
}
