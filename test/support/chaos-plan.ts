import { Random } from '../../src/base/random.js';
import { generateShape } from '../../src/graph/generate.js';
import { formatName } from '../../src/graph/name.js';
import { NamedGraph } from '../../src/graph/named/named-graph.js';
import { membersOf } from '../../src/particle/masks.js';
import { ALGORITHMS } from './chaos-algorithms.js';

const WEIGHTED = Object.entries(ALGORITHMS).flatMap(([name, { weight }]) => Array(weight).fill(name));
export const HEAVY_LOSSES = [0.6, 0.8];
export const HEAVY_TAILS = ['pareto:1ms:1.05', 'pareto:2ms:1.2'];

/**
 * A random algorithm, shape, fair daemon, network and faults. The faults come in `episodes`, each of which is sound
 * with or without the others, and then `mending` undoes all that they left broken. So every plan must succeed.
 */
export function chaosPlan(seed) {
  const random = new Random(seed, 'chaos');
  const pick = (...choices) => choices[random.below(choices.length)];
  const algorithm = pick(...WEIGHTED);
  const { shapes, daemons, variable, needs, hasRoot, hasIds, anyShape } = ALGORITHMS[algorithm];
  const loss = random.chance(0.1) ? pick(...HEAVY_LOSSES) : pick(0, 0, 0.05, 0.3);
  // Under heavy loss a read takes many tries, so those swarms are smaller.
  const size = 1 + random.below(HEAVY_LOSSES.includes(loss) ? 12 : 24);
  const spec = pick(...shapes(size));
  const shape = generateShape(spec, seed);
  const isGraph = shape instanceof NamedGraph;
  const name = (index) => formatName(shape.name(index));
  const particle = () => name(random.below(shape.size));
  const sides = (index) => membersOf(shape.occupiedSides(index));
  const root = hasRoot ? particle() : undefined;
  const link = () => {
    const from = random.below(shape.size);
    return `${name(from)} ${name(shape.neighbour(from, pick(...sides(from))))}`;
  };
  const fifo = random.chance(0.3);
  // In order, one slow message holds up the retries behind it, of which another is slower still. Under the heaviest
  // tails such a run can take any time.
  const tail = () => pick('pareto:2ms:1.5', ...(fifo ? [] : HEAVY_TAILS));
  const delay = () => pick('0', '2ms', 'uniform:1ms..9ms', 'exp:5ms', 'normal:5ms:2ms', tail());
  const target = () =>
    pick(particle(), root ?? particle(), `random:${1 + random.below(Math.min(4, shape.size))}`, 'all', 'down');
  const when = () =>
    pick('+0', `+${random.below(10)}ms`, `+${random.below(80)}ms`, `move ${random.below(120)}`, 'stable');
  const timed = (commands) => commands.map((command) => `${when()}: ${command}`);
  const set = () => {
    const from = random.below(shape.size);
    if (variable) return `set ${name(from)} ${variable[0]}=${random.below(variable[1])}`;
    const words = sides(from).map((side) => (isGraph ? name(shape.neighbour(from, side)) : side));
    return `set ${name(from)} out=${words.filter(() => random.chance(0.5)).join() || 'none'}`;
  };

  const anySize = [
    () => [`${pick('kill', 'kill', 'restart', 'freeze', 'thaw', 'corrupt')} ${target()}`],
    () => [`kill ${target()}`, 'restart down'],
    () => [`freeze ${target()}`, 'thaw all'],
    () => [pick(`delay ${delay()}`, 'loss 0.3', 'loss 1', 'heal', `partition ${particle()} ${particle()}`)],
    () => ['hold', 'step', 'resume'],
    // Only a particle that is up can be set.
    () => ['restart down', set()],
  ];
  const twoOrMore = [
    () => [pick(`cut ${link()}`, `delay 50ms ${link()}`, `loss ${pick(0.5, 0.95)} ${link()}`)],
    // The root cannot be removed, and neither a graph nor a swarm with ids can grow.
    () => ((at) => (at === root || isGraph || hasIds ? [] : [`remove ${at}`, `add ${at}`]))(particle()),
  ];
  const kinds = shape.size > 1 ? [...anySize, ...twoOrMore] : anySize;
  // It comes last, so that no other fault names a particle that is gone.
  const removal = anyShape && shape.size > 1 && random.chance(0.3) ? [`remove ${particle()}`] : [];
  return {
    options: {
      algorithm,
      shape: spec,
      seed,
      ...(hasRoot && { root }),
      ...needs?.(shape.size),
      runtime: 'virtual',
      init: pick('random', 'random', 'links', 'blank'),
      hosts: pick(shape.size, 1 + random.below(shape.size)),
      daemon: pick(...daemons),
      blind: random.chance(0.1),
      delay: delay(),
      loss,
      duplicate: pick(0, 0, 0.2),
      fifo,
      retryAfter: random.chance(0.2) ? pick('4ms', '15ms', '500ms') : 'auto',
      maxMoves: 100_000,
    },
    episodes: Array.from({ length: random.below(6) }, () => timed(pick(...kinds)())),
    mending: timed(['heal', 'restart down', ...removal]),
  };
}

export const optionsOf = ({ options, episodes, mending }) => ({ ...options, fault: [...episodes.flat(), ...mending] });
