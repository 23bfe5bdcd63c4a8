import { stringify } from 'yaml';
import { makeShape } from '../../src/index.js';
import { dashed } from '../../src/scenario/options.js';
import { optionsOf } from './chaos-plan.js';

/** Any change alters the random draws, so a race may need another seed to show again. */
const OTHER_SEEDS = [1, 2, 3, 4, 5, 6, 7, 8];
const KEPT_OPTIONS = ['shape', 'seed', 'runtime', 'maxMoves', 'root', 'param'];
const NEEDED_AFTER = { heal: /cut|partition|loss 1/, 'restart down': /kill|freeze/ };

const without = (items, index) => items.filter((_, i) => i !== index);

/** Plans that are one step simpler. Those that Gouda accepts must still succeed. */
function* simpler(plan) {
  const { options, episodes, mending } = plan;
  for (const i of episodes.keys()) yield { ...plan, episodes: without(episodes, i) };
  for (const [i, fault] of mending.entries())
    if (!NEEDED_AFTER[fault.split(': ')[1]]?.test(episodes.join())) yield { ...plan, mending: without(mending, i) };
  const entries = Object.entries(options);
  // Some algorithms are correct only under the synchronous daemon.
  for (const [i, [key]] of entries.entries())
    if (!KEPT_OPTIONS.includes(key) && options[key] !== 'synchronous')
      yield { ...plan, options: Object.fromEntries(without(entries, i)) };
  const { particles } = options.shape;
  for (const i of particles.keys()) {
    const hosts = options.hosts && { hosts: Math.min(options.hosts, particles.length - 1) };
    const others = without(particles, i).map(({ neighbours, ...particle }) => ({
      ...particle,
      ...(neighbours && { neighbours: neighbours.filter((name) => name !== particles[i].at) }),
    }));
    yield { ...plan, options: { ...options, ...hosts, shape: { particles: others } } };
  }
}

/**
 * Takes faults, options and particles out of a plan for as long as `test` throws the same error, numbers apart, or until
 * `limitMs` have passed. Gives the options that are left.
 */
export async function shrink(plan, test, limitMs = Infinity) {
  const deadline = Date.now() + limitMs;
  const complaint = (one) =>
    test(optionsOf(one)).then(
      () => null,
      ({ message }) => message.replace(/-?\d+/g, ''),
    );
  const original = await complaint(plan);
  const next = async (from) => {
    for (const candidate of simpler(from)) {
      for (const seed of new Set([from.options.seed, ...OTHER_SEEDS])) {
        if (Date.now() > deadline) return null;
        const seeded = { ...candidate, options: { ...candidate.options, seed } };
        if ((await complaint(seeded)) === original) return seeded;
      }
    }
    return null;
  };

  if (original === null) throw new Error('the plan does not fail, so there is nothing to shrink');
  const { particles } = makeShape(plan.options.shape, plan.options.seed);
  let smallest = { ...plan, options: { ...plan.options, shape: { particles } } };
  for (let found; (found = await next(smallest));) smallest = found;
  return optionsOf(smallest);
}

/** The text of a scenario file. */
export function scenarioText({ shape, ...options }) {
  const rest = Object.fromEntries(Object.entries(options).map(([key, value]) => [dashed(key), value]));
  return `${stringify({ format: 1, ...rest })}shape: ${JSON.stringify(shape)}\n`;
}
