/** The rows of the benchmark, by name. Each measures its work once, beside what it is judged against. */
import { graphs } from './graphs.js';
import { measure, node, type Measurement } from './measure.js';
import { RELEASE } from './release.js';
import { CHECKOUT, type Repeat } from './repeat.js';
import { joinedHostMb, record, settle } from './resting.js';
import { spin } from './spin.js';
import { TARGETS, type Line, type Target } from './table.js';

const { atMost, atLeast, faster, moreBy } = TARGETS;
/** Two runs of the same code differ by half of this. */
const noWorse = atMost(1.1);

const ATOMIC = '--runtime atomic --shape hexagon:182';
const MEDIUM = '--shape hexagon:57 --hosts 2';
const SAME = 'the same';
const COUNTS = ['outcome', 'leader', 'activations', 'moves', 'linkMoves', 'rounds'];

const baseline = (kind: string): Promise<Measurement> => node('scripts/bench/baseline.js', kind);
const line = (work: string, unit: string, value: number, target: Target, against?: Line['against']): Line => ({
  work,
  unit,
  value,
  target,
  against,
});
const sinceRelease = (work: string, unit: string, [now, then]: number[], target = noWorse): Line =>
  line(work, unit, now, target, [RELEASE, then]);

/** The time and the memory of a run, as `[now, then]`. */
async function runs(repeat: Repeat, options: string) {
  const both = await repeat.both((gouda) => repeat.run(gouda, options));
  const { size, activations } = JSON.parse(both[0].stdout);
  return { seconds: both.map((one) => repeat.seconds(one)), mb: both.map(({ mb }) => mb), size, activations };
}

const secondsOf = async (repeat: Repeat, options: string): Promise<number> =>
  repeat.seconds(await repeat.run(CHECKOUT, options));

const sweep = (work: string, options: string) => async (repeat: Repeat) => {
  const both = await repeat.both(async (gouda) => repeat.seconds(await repeat.sweep(gouda, options)));
  return [sinceRelease(work, 's', both)];
};

/** A gain over the release, which must have come to the same result. */
async function gain(repeat: Repeat, options: string, times: number): Promise<Line> {
  const [now, then] = await repeat.both((gouda) => repeat.run(gouda, `${ATOMIC} ${options}`));
  const counts = ({ stdout }: Measurement): string => JSON.stringify(JSON.parse(stdout), COUNTS);
  if (counts(now) !== counts(then)) throw new Error(`${options} gives ${counts(now)}, and gave ${counts(then)}`);
  const seconds = [now, then].map((one) => repeat.seconds(one));
  return sinceRelease(`\`atomic\`, \`hexagon:182\`, \`${options}\``, 's', seconds, faster(times));
}

const algorithm = (name: string, gained: number, times: number) => async (repeat: Repeat) => {
  const since = await gain(repeat, `--algorithm ${name}`, gained);
  return [
    since,
    line(SAME, 's', since.value, atMost(times), ['the built-in election', await secondsOf(repeat, ATOMIC)]),
  ];
};

export const ROWS: Record<string, (repeat: Repeat) => Promise<Line[]>> = {
  atomic: async (repeat) => [sinceRelease('`atomic`, `hexagon:182`', 's', (await runs(repeat, ATOMIC)).seconds)],
  erosion: algorithm('erosion', 1.5, 3),
  blind: async (repeat) => [await gain(repeat, '--algorithm erosion --blind', 10)],
  example: algorithm('examples/algorithms/election.ts', 1.3, 10),

  async mesh(repeat) {
    const perMove = async (options: string): Promise<number> => {
      const run = await repeat.run(CHECKOUT, `${options} --algorithm colouring`);
      return (1e6 * repeat.seconds(run)) / JSON.parse(run.stdout).moves;
    };
    const mesh = await perMove('--runtime atomic --shape mesh:316x316');
    return [
      line('`atomic`, colouring on `mesh:316x316`, a move', 'µs', mesh, atMost(1.5), [
        '`hexagon:182`',
        await perMove(ATOMIC),
      ]),
    ];
  },
  graphs,

  async virtual(repeat) {
    const { seconds } = await runs(repeat, '--runtime virtual --shape hexagon:80 --delay exp:5ms');
    return [sinceRelease('`virtual`, `hexagon:80` with `exp:5ms`', 's', seconds)];
  },
  'sweep-virtual': sweep('3,000 runs of `hexagon:2` under `virtual`', '--runtime virtual --seeds 3000'),
  'sweep-processes': sweep('30 runs of `hexagon:2` on 19 processes', '--seeds 30'),

  async hosts(repeat) {
    const { seconds, mb, size } = await runs(repeat, '--shape hexagon:182 --hosts 2');
    return [
      sinceRelease('`hexagon:182` on 2 hosts', 's', seconds),
      line(SAME, 's', seconds[0], atMost(15), ['`hexagon:57`', await secondsOf(repeat, MEDIUM)]),
      sinceRelease(`${SAME}, memory`, 'MB', mb),
      line(`${SAME}, memory a particle`, 'kB', (1000 * mb[0]) / size, atMost(8)),
    ];
  },

  /** On a run that is over at once, since the noise of a longer one would hide the difference. */
  async start(repeat) {
    const options = '--runtime atomic';
    const seconds = repeat.seconds(await measure('npm', 'start', '--', ...repeat.runArguments(options)));
    return [
      line('`npm start`, nothing changed', 's', seconds, moreBy(0.5), [
        '`gouda run`',
        await secondsOf(repeat, options),
      ]),
    ];
  },

  async small(repeat) {
    // The last to end has the longest time, and the CPU time of all.
    const imports = await Promise.all(Array.from({ length: 19 }, () => baseline('imports')));
    const base = Math.max(...imports.map((one) => repeat.seconds(one)));
    const { seconds } = await runs(repeat, '--shape hexagon:2');
    return [
      sinceRelease('`hexagon:2`, 19 processes', 's', seconds),
      line(SAME, 's', seconds[0], atMost(1.5), ['19 processes that only import', base]),
    ];
  },

  async medium(repeat) {
    const sockets = Number((await baseline('sockets')).stdout);
    const { seconds } = await runs(repeat, MEDIUM);
    const { seconds: wall } = await repeat.run(CHECKOUT, MEDIUM);
    return [
      sinceRelease('`hexagon:57` on 2 hosts', 's', seconds),
      line(SAME, 's', wall, atMost(1), ['250,000 round trips', sockets]),
    ];
  },

  async activations(repeat) {
    const actor = Number((await baseline('actor')).stdout);
    const { seconds, activations } = await runs(repeat, '--runtime virtual --shape hexagon:182');
    return [
      sinceRelease('`virtual`, `hexagon:182`', 's', seconds),
      line(`${SAME}, activations`, '/s', activations / seconds[0], atLeast(0.5), ['a bare actor', actor]),
    ];
  },

  async million(repeat) {
    const { seconds, mb } = await runs(repeat, '--runtime atomic --shape hexagon:577');
    return [
      sinceRelease('`atomic`, `hexagon:577`', 's', seconds),
      line(SAME, 's', seconds[0], atMost(15), ['`hexagon:182`', await secondsOf(repeat, ATOMIC)]),
      sinceRelease(`${SAME}, memory`, 'MB', mb),
      line(`${SAME}, memory`, 'MB', mb[0], atMost(400)),
    ];
  },

  async settled(repeat) {
    const imports: Line['against'] = ['a process that only imports', Number((await baseline('imports')).stdout)];
    const joined = await repeat.both(joinedHostMb);
    const [now, then] = await Promise.all((await repeat.both(settle)).map((watch) => watch()));
    return [
      sinceRelease('one-particle process of `gouda run`', 'MB', [now.hostMb, then.hostMb]),
      line(SAME, 'MB', now.hostMb, atMost(1.3), imports),
      sinceRelease('one-particle `gouda particle`', 'MB', joined),
      line(SAME, 'MB', joined[0], atMost(1.3), imports),
      line('settled, traffic', 'messages', now.messages, atMost(0)),
      sinceRelease('settled, busiest process', '% of a core', [now.percent, then.percent]),
      line(SAME, '% of a core', now.percent, atMost(1)),
    ];
  },

  async replay(repeat) {
    const replayMb = await record(repeat);
    const [now, then, short] = await Promise.all([
      replayMb(CHECKOUT, 1_000_000),
      replayMb(repeat.release, 1_000_000),
      replayMb(CHECKOUT, 200_000),
    ]);
    return [
      sinceRelease('replay of 1,000,000 activations', 'MB', [now, then]),
      line(SAME, 'MB', now, atMost(1.1), ['its first 200,000', short]),
    ];
  },

  spin,
};
