/** AmoebotSim 2.0 saves a starting state as `.aminit` and a run as `.amalgo`, both JSON in our coordinates. */
import { InputError } from '../../base/errors.js';
import { plural } from '../../base/quantities.js';
import { isRecord } from '../../base/records.js';
import type { ParticleEntry } from '../../graph/configuration.js';
import type { Cell } from '../../graph/grid/cell.js';
import { isDirection, isList, mustBe, type JsonObject } from './json-values.js';

const CONTRACTED = -1;

export function isAmoebotSim(top: JsonObject, firstParticle: unknown): boolean {
  if (isRecord(firstParticle)) return 'tailPos' in firstParticle || 'tailPositionHistory' in firstParticle;
  return 'selectedAlgorithm' in top || 'latestRound' in top;
}

export function refuseObjects({ objects = [] }: JsonObject): void {
  if (!isList(objects)) throw mustBe('"objects"', 'a list', objects);
  if (objects.length === 0) return;
  throw new InputError(`it holds ${plural(objects.length, 'AmoebotSim object')}; this model has only particles`);
}

export function amoebotEntry(item: unknown): ParticleEntry<Cell> {
  if (!isRecord(item)) throw mustBe('a particle', 'an object', item);
  const isRun = 'tailPositionHistory' in item;
  const tail = isRun ? latest(item, 'tailPositionHistory') : item.tailPos;
  if (!isRecord(tail) || typeof tail.x !== 'number' || typeof tail.y !== 'number') {
    throw new InputError('the position of the tail must be two whole numbers, as in {"x": 0, "y": 0}');
  }
  const expansion = isRun ? latest(item, 'expansionDirHistory') : (item.expansionDir ?? CONTRACTED);
  if (typeof expansion !== 'number') throw mustBe('the expansion direction', 'a number', expansion);
  if (expansion !== CONTRACTED) {
    throw new InputError(`the particle at ${tail.x},${tail.y} is expanded over two cells; in this model each has one`);
  }
  return {
    at: [tail.x, tail.y],
    rotation: rotationOf(isRun ? item.comDir : item.compassDir),
    mirrored: isClockwise(item.chirality),
  };
}

function latest(particle: JsonObject, key: string): unknown {
  const history = particle[key];
  const values = isRecord(history) ? history.values : undefined;
  if (!isList(values) || values.length === 0) throw mustBe(`"${key}.values"`, 'a list with an entry', values);
  return values.at(-1);
}

/** AmoebotSim counts twelve directions anticlockwise from east. The even ones lie along the lattice. */
function rotationOf(compass: unknown): number | undefined {
  if (compass === undefined) return undefined;
  if (typeof compass === 'number' && isDirection(compass / 2)) return compass / 2;
  throw mustBe('the compass direction', 'one along the lattice (0, 2, 4, 6, 8 or 10)', compass);
}

/** A chirality of `true` is anticlockwise. */
function isClockwise(chirality: unknown): boolean | undefined {
  if (chirality === undefined) return undefined;
  if (typeof chirality === 'boolean') return !chirality;
  throw mustBe('"chirality"', 'true or false', chirality);
}
