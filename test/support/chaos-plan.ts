import { Random } from '../../src/base/random.js';
import { formatCell } from '../../src/graph/grid/cell.js';
import { generateGrid } from '../../src/graph/grid/families.js';
import { NONE } from '../../src/graph/shape.js';

const DIRECTIONS = [0, 1, 2, 3, 4, 5];
export const HEAVY_LOSSES = [0.6, 0.8];
export const HEAVY_TAILS = ['pareto:1ms:1.05', 'pareto:2ms:1.2'];

/**
 * A random algorithm, shape, fair daemon, network and faults. The faults come in `episodes`, each of which is sound
 * with or without the others, and then `mending` undoes all that they left broken. So every plan must succeed.
 */
export function chaosPlan(seed) {
  const random = new Random(seed, 'chaos');
  const pick = (...choices) => choices[random.below(choices.length)];
  const algorithm = pick('election', 'election', 'election', 'colouring');
  const loss = random.chance(0.1) ? pick(...HEAVY_LOSSES) : pick(0, 0, 0.05, 0.3);
  // Under heavy loss a read takes many tries, so those swarms are smaller.
  const size = 1 + random.below(HEAVY_LOSSES.includes(loss) ? 12 : 24);
  const spec = pick(
    `random:${size}`,
    `random:${size}`,
    `spiral:${size}`,
    `line:${size}`,
    'triangle:4',
    'parallelogram:4x3',
  );
  const shape = generateGrid(spec, seed);
  const cell = () => formatCell(shape.cell(random.below(shape.size)));
  const link = () => {
    const from = random.below(shape.size);
    const others = DIRECTIONS.map((d) => shape.neighbour(from, d)).filter((other) => other !== NONE);
    return [from, pick(...others)].map((index) => formatCell(shape.cell(index))).join(' ');
  };
  const fifo = random.chance(0.3);
  // In order, one slow message holds up the retries behind it, of which another is slower still. Under the heaviest
  // tails such a run can take any time.
  const tail = () => pick('pareto:2ms:1.5', ...(fifo ? [] : HEAVY_TAILS));
  const delay = () => pick('0', '2ms', 'uniform:1ms..9ms', 'exp:5ms', 'normal:5ms:2ms', tail());
  const target = () => pick(cell(), cell(), `random:${1 + random.below(Math.min(4, shape.size))}`, 'all', 'down');
  const when = () =>
    pick('+0', `+${random.below(10)}ms`, `+${random.below(80)}ms`, `move ${random.below(120)}`, 'stable');
  const timed = (commands) => commands.map((command) => `${when()}: ${command}`);
  const set = () => {
    const from = random.below(shape.size);
    const out = DIRECTIONS.filter((d) => shape.neighbour(from, d) !== NONE && random.chance(0.5));
    const value = algorithm === 'election' ? `out=${out.join() || 'none'}` : `colour=${random.below(7)}`;
    return `set ${formatCell(shape.cell(from))} ${value}`;
  };

  const anySize = [
    () => [`${pick('kill', 'kill', 'restart', 'freeze', 'thaw', 'corrupt')} ${target()}`],
    () => [`kill ${target()}`, 'restart down'],
    () => [`freeze ${target()}`, 'thaw all'],
    () => [pick(`delay ${delay()}`, 'loss 0.3', 'loss 1', 'heal', `partition ${cell()} ${cell()}`)],
    () => ['hold', 'step', 'resume'],
    // Only a particle that is up can be set.
    () => ['restart down', set()],
  ];
  const twoOrMore = [
    () => [pick(`cut ${link()}`, `delay 50ms ${link()}`, `loss ${pick(0.5, 0.95)} ${link()}`)],
    () => ((at) => [`remove ${at}`, `add ${at}`])(cell()),
  ];
  const kinds = shape.size > 1 ? [...anySize, ...twoOrMore] : anySize;
  return {
    options: {
      algorithm,
      shape: spec,
      seed,
      runtime: 'virtual',
      init: pick('random', 'random', 'links', 'blank'),
      hosts: pick(shape.size, 1 + random.below(shape.size)),
      daemon: pick('async', 'async', 'async', 'central', 'locally-central', 'distributed', 'distributed:0.2'),
      blind: random.chance(0.1),
      delay: delay(),
      loss,
      duplicate: pick(0, 0, 0.2),
      fifo,
      retryAfter: random.chance(0.2) ? pick('4ms', '15ms', '500ms') : 'auto',
      maxMoves: 100_000,
    },
    episodes: Array.from({ length: random.below(6) }, () => timed(pick(...kinds)())),
    mending: timed(['heal', 'restart down']),
  };
}

export const optionsOf = ({ options, episodes, mending }) => ({ ...options, fault: [...episodes.flat(), ...mending] });
