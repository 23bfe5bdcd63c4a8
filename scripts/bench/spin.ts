/** `gouda verify` beside Spin, on Dijkstra's token ring with as many states as machines. */
import { execFileSync, spawnSync } from 'node:child_process';
import { copyFileSync } from 'node:fs';
import { join } from 'node:path';
import { measure, node, type Measurement } from './measure.js';
import { CHECKOUT, type Repeat } from './repeat.js';
import { TARGETS, type Line } from './table.js';

const N = 8;
const VERIFY = `verify --algorithm examples/algorithms/dijkstra.ts --shape cycle:${N} --root 0 --fairness none --json`;

/** The model has one process, so partial-order reduction has nothing to gain. */
const GCC = '-O2 -w -DNOFAIR -DNOREDUCE -DNOBOUNDCHECK';

/** The options that choose how Spin stores states. */
interface Store {
  gcc: string;
  pan: string;
}

/** Both are exhaustive. The table has a slot for each configuration. */
const HASH_TABLE: Store = { gcc: '-DSPACE', pan: '-w24' };
const AUTOMATON: Store = { gcc: '-DMA=24', pan: '-w10' };

/** Builds Spin's verifier for `n` machines with `k` states, and measures its run alone. */
function pan(cwd: string, n: number, k: number, store: Store): Promise<Measurement> {
  copyFileSync('scripts/bench/dijkstra.pml', join(cwd, 'dijkstra.pml'));
  execFileSync('spin', [`-DN=${n}`, `-DK=${k}`, '-a', 'dijkstra.pml'], { cwd, stdio: ['ignore', 2, 2] });
  execFileSync('gcc', `${GCC} ${store.gcc} -o pan pan.c`.split(' '), { cwd });
  // It writes a counterexample into the folder that it runs in.
  return measure('env', '-C', cwd, './pan', '-a', '-n', store.pan);
}

/** Spin's verifier exits with 0 even if it finds an error or cuts its search short. */
async function prove(cwd: string, n: number, k: number, store: Store): Promise<Measurement> {
  const measured = await pan(cwd, n, k, store);
  const { stdout } = measured;
  const isWhole = Number(/(\S+) states, stored/.exec(stdout)?.[1]) >= k ** n && !/too small|not completed/.test(stdout);
  if (!isWhole || !stdout.includes('errors: 0')) throw new Error(`Spin did not prove n = ${n}, K = ${k}:\n${stdout}`);
  return measured;
}

/** The ring converges for K = n - 1 and not for K = n - 2, which shows that the check can fail. */
async function checkThreshold(cwd: string, store: Store): Promise<void> {
  await prove(cwd, 5, 4, store);
  const { stdout } = await pan(cwd, 5, 3, store);
  if (!stdout.includes('acceptance cycle (')) throw new Error(`Spin found no cycle for n = 5, K = 3:\n${stdout}`);
}

async function verify(): Promise<Measurement> {
  const measured = await node(CHECKOUT, ...VERIFY.split(' '));
  const { holds, sizes } = JSON.parse(measured.stdout);
  if (holds !== true || sizes[0].configurations !== N ** N)
    throw new Error(`gouda ${VERIFY} did not prove all ${N ** N} starts:\n${measured.stdout}`);
  return measured;
}

export async function spin(repeat: Repeat): Promise<Line[]> {
  const missing = ['spin', 'gcc'].filter((program) => spawnSync(program, ['--version']).error);
  if (missing.length > 0) {
    process.exitCode = 1;
    const work = `not measured: install ${missing.join(' and ')}`;
    return [{ work, unit: 'missing', value: missing.length, target: TARGETS.atMost(0) }];
  }

  const gouda = await verify();
  const beside = async (name: string, store: Store, target?: Line['target']): Promise<Line[]> => {
    await checkThreshold(repeat.folder, store);
    const base = await prove(repeat.folder, N, N, store);
    const work = `\`gouda verify\`, Dijkstra's ring, n = K = ${N}, run once`;
    return [
      { work, unit: 's', value: repeat.seconds(gouda), against: [name, repeat.seconds(base)], target },
      { work: 'the same, memory', unit: 'MB', value: gouda.mb, against: [name, base.mb], target },
    ];
  };
  return [
    ...(await beside('Spin', HASH_TABLE, TARGETS.atMost(0.5))),
    // Slower, but the set of all configurations is a tiny automaton, so this takes less memory than Node.js does to start.
    ...(await beside('Spin with `-DMA`', AUTOMATON)),
  ];
}
