import { InputError, quote, unknownWord, within } from '../../base/errors.js';
import { isRecord } from '../../base/records.js';
import type { Configuration, ParticleEntry } from '../../graph/configuration.js';
import type { Cell } from '../../graph/grid/cell.js';
import { MAX_PARTICLES } from '../../graph/shape.js';
import { MAX_PORTS } from '../../particle/masks.js';
import { isValue } from '../../program/declaration.js';
import type { Note } from '../notes.js';
import { amoebotEntry, isAmoebotSim, refuseObjects } from './amoebotsim.js';
import { GRAPH_KEYS, graphConfiguration } from './json-graph.js';
import { outlineOf } from './json-outline.js';
import { isDirection, isList, mustBe, unquoted, variablesOf, type JsonObject } from './json-values.js';
import { lineAt } from './lines.js';
import { noteUnread, Particles, requireCube, tooManyParticles } from './particles.js';

const TOP_KEYS = ['format', 'algorithm', 'fingerprint', 'parameters', 'maxPorts', 'particles'];
const PARTICLE_KEYS = ['at', 'out', 'variables', 'rotation', 'mirrored'];
/** What `GET /api/state` adds to a particle. It describes one run, and has no bearing on the next. */
const LIVE_KEYS = ['status', 'pid', 'endpoint', 'cause', 'register', 'machine'];

type Head = Pick<Configuration, 'algorithm' | 'parameters' | 'maxPorts'>;
type Top = Omit<Head, 'algorithm'> & { algorithm?: string; fingerprint?: string | null; particles: unknown[] };

/** Runs `work`, and puts the place of a key of the top level in front of any complaint. */
type AtKey = (key: string, work: () => void) => void;

/** Reads a configuration that is already parsed. Complaints name a particle by its number, counted from 1. */
export function configurationFromObject(value: unknown): Configuration {
  const top = topOf(value);
  checkTop(top, (_, work) => work());
  const list = top.particles;
  if (list.length > MAX_PARTICLES) throw tooManyParticles();
  const describe = (index: number): string => `particle ${index + 1}`;
  if (isOfGraph(list[0]))
    return {
      ...headOf(top),
      ...graphConfiguration(list.length, (index) => withKeys(list[index], GRAPH_KEYS), describe),
    };
  const particles = new Particles(describe);
  for (const [index, item] of list.entries()) particles.at(index, () => particles.add(index, entryOf(item)));
  return { ...headOf(top), ...particles.configuration() };
}

/** Reads the text of a configuration, of a list of cells, or of a file saved by AmoebotSim. */
export function parseJson(text: string, note: Note): Configuration {
  const outline = outlineOf(text);
  const { starts } = outline;
  const describe = (index: number): string => `line ${lineAt(text, starts[index])}, particle ${index + 1}`;
  const gather = (read: (item: unknown) => ParticleEntry<Cell>): Configuration => {
    const particles = new Particles(describe);
    for (const index of starts.keys()) particles.at(index, () => particles.add(index, read(outline.particle(index))));
    return particles.configuration();
  };
  if (isList(outline.top)) {
    const unread = new Set<string>();
    const configuration = gather((item) => listedEntry(item, unread));
    noteUnread('key', [...unread].map(quote), note);
    return configuration;
  }

  const top = topOf(outline.top);
  const atKey: AtKey = (key, work) => {
    const offset = outline.keys.get(key);
    return offset === undefined ? work() : within(`line ${lineAt(text, offset)}`, work);
  };
  if (isAmoebotSim(top, starts.length > 0 ? outline.particle(0) : undefined)) {
    atKey('objects', () => refuseObjects(top));
    return gather(amoebotEntry);
  }
  checkTop(top, atKey);
  if (starts.length > 0 && isOfGraph(outline.particle(0)))
    return {
      ...headOf(top),
      ...graphConfiguration(starts.length, (index) => withKeys(outline.particle(index), GRAPH_KEYS), describe),
    };
  return { ...headOf(top), ...gather(entryOf) };
}

/** An item of a bare list: `[q, r]`, `[q, r, s]`, a record with those keys, or a particle of a configuration. */
function listedEntry(item: unknown, unread: Set<string>): ParticleEntry<Cell> {
  if (isRecord(item) && 'at' in item) return entryOf(item);
  const { q, r, s, ...others } = isRecord(item) ? item : {};
  const values = unquoted(isList(item) ? item : s === undefined ? [q, r] : [q, r, s]) as unknown[];
  if (values.length < 2 || values.length > 3 || !values.every((value) => typeof value === 'number')) {
    const wrong = isRecord(item) ? values.findIndex((value) => value !== undefined && typeof value !== 'number') : -1;
    if (wrong >= 0) throw mustBe(`"${'qrs'[wrong]}"`, 'a whole number, as in {"q": 0, "r": 0}', values[wrong]);
    throw mustBe('a cell', 'axial coordinates, as in [0,0] or {"q": 0, "r": 0}', item);
  }
  if (values.length === 3) requireCube([values[0], values[1]], values[2]);
  for (const key in others) unread.add(key);
  return { at: [values[0], values[1]] };
}

function headOf({ algorithm: name, fingerprint = null, parameters, maxPorts }: Top): Head {
  return {
    ...(name !== undefined && { algorithm: { name, fingerprint } }),
    ...(parameters && { parameters }),
    ...(maxPorts && { maxPorts }),
  };
}

function topOf(value: unknown): JsonObject {
  if (!isRecord(value)) throw mustBe('a configuration', 'an object such as {"particles": [{"at": [0,0]}]}', value);
  return value;
}

function checkTop(top: JsonObject, atKey: AtKey): asserts top is Top {
  const { format: written = 1, algorithm, fingerprint = null, parameters = {}, maxPorts = 1, particles } = top;
  const format = unquoted(written);
  if (format !== 1) {
    atKey('format', () => {
      if (typeof format !== 'number' || !(format > 1)) throw mustBe('"format"', 'the number 1', format);
      throw new InputError(`format ${format} is newer than this version of Gouda, which reads format 1; upgrade Gouda`);
    });
  }
  const stray = 'outcome' in top ? undefined : Object.keys(top).find((key) => !TOP_KEYS.includes(key));
  if (stray !== undefined) {
    atKey(stray, () => {
      throw unknownWord('key', stray, TOP_KEYS);
    });
  }
  atKey(algorithm === undefined ? 'fingerprint' : 'algorithm', () => {
    if (algorithm === undefined ? fingerprint === null : typeof algorithm === 'string' && algorithm.trim()) return;
    throw mustBe(
      '"algorithm"',
      fingerprint === null ? 'a name such as "erosion"' : 'a name, beside "fingerprint"',
      algorithm,
    );
  });
  atKey('fingerprint', () => {
    if (fingerprint === null || (typeof fingerprint === 'string' && /^[\w-]{1,80}$/.test(fingerprint))) return;
    throw mustBe('"fingerprint"', 'the text that Gouda wrote', fingerprint);
  });
  atKey('parameters', () => {
    if (isRecord(parameters) && Object.values(parameters).every(isValue)) return;
    throw mustBe('"parameters"', 'an object such as {"K": 7}', parameters);
  });
  atKey('maxPorts', () => {
    if (Number.isInteger(maxPorts) && (maxPorts as number) >= 1 && (maxPorts as number) <= MAX_PORTS) return;
    throw mustBe('"maxPorts"', `a whole number from 1 to ${MAX_PORTS}`, maxPorts);
  });
  if (!isList(particles)) throw mustBe('"particles"', 'a list such as [{"at": [0,0]}]', particles);
}

function isOfGraph(first: unknown): boolean {
  return isRecord(first) && 'neighbours' in first;
}

function withKeys(item: unknown, keys: string[]): JsonObject {
  if (!isRecord(item)) throw mustBe('a particle', 'an object such as {"at": [0,0]}', item);
  const stray = Object.keys(item).find((key) => !keys.includes(key) && !LIVE_KEYS.includes(key));
  if (stray !== undefined) throw unknownWord('key', stray, keys);
  return item;
}

function entryOf(value: unknown): ParticleEntry<Cell> {
  const item = withKeys(value, PARTICLE_KEYS);

  const { variables, mirrored } = item;
  const [at, out, rotation] = [item.at, item.out, item.rotation].map(unquoted);
  if (!isList(at) || at.length !== 2 || typeof at[0] !== 'number' || typeof at[1] !== 'number') {
    throw mustBe('"at"', 'two whole numbers, as in [0,0]', at);
  }
  if (out !== undefined && !isDirectionSet(out))
    throw mustBe('"out"', 'a list of different directions from 0 to 5', out);
  if (rotation !== undefined && !isDirection(rotation)) throw mustBe('"rotation"', 'a direction from 0 to 5', rotation);
  if (mirrored !== undefined && typeof mirrored !== 'boolean') throw mustBe('"mirrored"', 'true or false', mirrored);
  return { at: [at[0], at[1]], out, variables: variablesOf(variables), rotation, mirrored };
}

function isDirectionSet(value: unknown): value is number[] {
  return isList(value) && value.every((item, index) => isDirection(item) && value.indexOf(item) === index);
}
