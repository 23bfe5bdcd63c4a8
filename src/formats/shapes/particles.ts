import { InputError } from '../../base/errors.js';
import { formatCount } from '../../base/quantities.js';
import { UNSET, type Configuration, type ParticleEntry } from '../../graph/configuration.js';
import { formatCell, MAX_COORDINATE, type Cell } from '../../graph/grid/cell.js';
import { Grid } from '../../graph/grid/grid.js';
import { MAX_PARTICLES } from '../../graph/shape.js';
import type { Note } from '../notes.js';

const MAX_NAMED = 8;

export function tooManyParticles(): InputError {
  return new InputError(`there are more particles than the limit of ${formatCount(MAX_PARTICLES)}`);
}

export function requireCube([q, r]: Cell, s: number): void {
  if (q + r + s !== 0) throw new InputError(`q + r + s is ${q + r + s}, but cube coordinates add up to 0`);
}

/** Tells of the columns or keys that were passed over, if there are any. */
export function noteUnread(kind: string, names: string[], note: Note): void {
  if (names.length === 0) return;
  const list = names.slice(0, MAX_NAMED).join(', ') + (names.length > MAX_NAMED ? ', …' : '');
  note(`${names.length === 1 ? `${kind} ${list} is` : `${kind}s ${list} are`} passed over; only q and r are read`);
}

/** Gathers the particles that a parser finds, and holds them to the rules that every format shares. */
export class Particles {
  private readonly places: number[] = [];
  private readonly coordinates: number[] = [];
  private readonly out: number[] = [];
  private readonly variables: ParticleEntry['variables'][] = [];
  private readonly rotation: number[] = [];
  private readonly mirrored: number[] = [];

  /** `describe` puts a parser's number for a place into words. It is called only to complain, so it may be slow. */
  constructor(private readonly describe: (place: number) => string) {}

  /** Runs `work`, and puts the place in front of any complaint. */
  at<T>(place: number, work: () => T): T {
    try {
      return work();
    } catch (error) {
      throw error instanceof InputError ? new InputError(`${this.describe(place)}: ${error.message}`) : error;
    }
  }

  add(place: number, { at, out, variables, rotation, mirrored }: ParticleEntry<Cell>): void {
    if (this.places.length === MAX_PARTICLES) throw tooManyParticles();
    if (Math.abs(at[0]) > MAX_COORDINATE || Math.abs(at[1]) > MAX_COORDINATE) {
      throw new InputError(
        `the cell ${formatCell(at)} is past the limit of ${formatCount(MAX_COORDINATE)} on coordinates`,
      );
    }
    if (!Number.isInteger(at[0]) || !Number.isInteger(at[1])) {
      throw new InputError(`the cell ${formatCell(at)} is fractional; q and r must be whole numbers`);
    }
    if (variables) this.variables[this.places.length] = variables;
    this.places.push(place);
    this.coordinates.push(at[0], at[1]);
    this.out.push(out?.reduce((mask, direction) => mask | (1 << direction), 0) ?? UNSET);
    this.rotation.push(rotation ?? UNSET);
    this.mirrored.push(mirrored === undefined ? UNSET : Number(mirrored));
  }

  configuration(): Configuration {
    const { places, coordinates, out, rotation, mirrored } = this;
    if (places.length === 0) throw new InputError('it holds no particles');
    const shape = new Grid(places.length);
    places.forEach((place, index) => {
      const first = shape.add(coordinates[2 * index], coordinates[2 * index + 1]);
      if (first === index) return;
      const [here, there] = [place, places[first]].map(this.describe);
      throw new InputError(`${here}: the cell ${formatCell(shape.cell(first))} is repeated; it is first at ${there}`);
    });
    const given = (values: number[]): boolean => values.some((value) => value !== UNSET);
    const configuration: Configuration = { shape };
    if (given(out)) configuration.out = new Int32Array(out.map((mask) => (mask === UNSET ? 0 : mask)));
    if (this.variables.length > 0) configuration.variables = this.variables;
    if (given(rotation)) configuration.rotation = new Int8Array(rotation);
    if (given(mirrored)) configuration.mirrored = new Int8Array(mirrored);
    return configuration;
  }
}
