/** Edits as `set` commands. Each asks for the variables as they are, since the picture may be a moment behind. */
import { setCommand, valueWord } from '../../program/assignments.js';
import { InputError, quote } from '../../base/errors.js';
import { directionTo, formatCell, opposite, type Cell } from '../../graph/grid/cell.js';
import type { Value, Variables } from '../../particle/algorithm.js';
import type { Connection } from '../serving/connection.js';
import { edgeVariable } from './inspector.js';
import type { Picture } from './picture.js';

async function valuesAt(connection: Connection, at: Cell): Promise<Variables> {
  const particle = await connection.particle(at);
  if (particle?.status !== 'up') throw new InputError(`${formatCell(at)} is down, so its register cannot be set`);
  return particle.values;
}

function changed(values: Variables, name: string, value: Value, direction?: number): Variables {
  return { ...values, [name]: direction === undefined ? value : (values[name] as Value[]).with(direction, value) };
}

/** Reverses an edge. One with no direction comes to point at `near`. */
export async function turning(connection: Connection, picture: Picture, far: Cell, near: Cell): Promise<string[]> {
  const { name } = edgeVariable(picture)!;
  const [there, back] = [directionTo(far, near), opposite(directionTo(far, near))];
  const [ofFar, ofNear] = await Promise.all([far, near].map((at) => valuesAt(connection, at)));
  const pointsNear = Boolean((ofFar[name] as Value[])[there] && !(ofNear[name] as Value[])[back]);
  return [
    ...setCommand(far, picture.layout, ofFar, changed(ofFar, name, !pointsNear, there)),
    ...setCommand(near, picture.layout, ofNear, changed(ofNear, name, pointsNear, back)),
  ];
}

/** Writes what the user has entered in one of the inspector's fields. */
export async function entering(
  connection: Connection,
  { layout }: Picture,
  at: Cell,
  { dataset, checked, value: typed }: Pick<HTMLInputElement, 'dataset' | 'checked' | 'value'>,
): Promise<string[]> {
  const { name, values, isPortSet } = layout.variable(dataset.variable!);
  const value = isPortSet ? checked : values.find((one) => valueWord(one) === typed.trim());
  if (value === undefined) throw new InputError(`${name} cannot be ${quote(typed)}`);
  const before = await valuesAt(connection, at);
  const direction = dataset.direction === undefined ? undefined : Number(dataset.direction);
  return setCommand(at, layout, before, changed(before, name, value, direction));
}
