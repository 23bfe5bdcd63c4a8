/** The program that `gouda run` starts for each of its hosts. It is bundled into one file, to start quickly. */
import { SILENT } from '../base/log.js';
import { LOOPBACK } from '../transport/access.js';
import { tuneHeap } from './heap.js';
import { runSocketHost } from './socket-host.js';

const { GOUDA_JOIN: join = '', GOUDA_KEY: key = '', GOUDA_TOKEN: token } = process.env;

process.stdin.on('close', () => process.exit(0)).resume();
// Ctrl-C reaches the whole process group. The coordinator must not take that for a fault; it ends us itself.
process.on('SIGINT', () => {});

tuneHeap();
await runSocketHost({ join, capacity: 1, access: { ...LOOPBACK, token }, port: 0, key, log: SILENT });
