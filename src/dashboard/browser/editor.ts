/** Edits as `set` commands. Each asks for the variables as they are, since the picture may be a moment behind. */
import { InputError, quote } from '../../base/errors.js';
import { formatName, type Name } from '../../graph/name.js';
import type { Value, Variables } from '../../particle/algorithm.js';
import { setCommand, valueWord } from '../../program/assignments.js';
import type { Connection } from '../serving/connection.js';
import { edgeVariable } from './inspector.js';
import type { Picture } from './picture.js';

async function valuesAt(connection: Connection, at: Name): Promise<Variables> {
  const particle = await connection.particle(at);
  if (particle?.status !== 'up') throw new InputError(`${formatName(at)} is down, so its register cannot be set`);
  return particle.values;
}

function changed(values: Variables, name: string, value: Value, side?: number): Variables {
  return { ...values, [name]: side === undefined ? value : (values[name] as Value[]).with(side, value) };
}

/** Reverses an edge. One with no side comes to point at `near`. */
export async function turning(connection: Connection, picture: Picture, far: Name, near: Name): Promise<string[]> {
  const { name } = edgeVariable(picture)!;
  const {
    naming,
    layout,
    marks: { shape },
  } = picture;
  const there = shape.sideTo(shape.find(far), shape.find(near));
  const back = shape.opposite(shape.find(far), there);
  const [ofFar, ofNear] = await Promise.all([far, near].map((at) => valuesAt(connection, at)));
  const pointsNear = Boolean((ofFar[name] as Value[])[there] && !(ofNear[name] as Value[])[back]);
  return [
    ...setCommand(naming, far, layout, ofFar, changed(ofFar, name, !pointsNear, there)),
    ...setCommand(naming, near, layout, ofNear, changed(ofNear, name, pointsNear, back)),
  ];
}

/** Writes what the user has entered in one of the inspector's fields. */
export async function entering(
  connection: Connection,
  { layout, naming }: Picture,
  at: Name,
  { dataset, checked, value: typed }: Pick<HTMLInputElement, 'dataset' | 'checked' | 'value'>,
): Promise<string[]> {
  const { name, values, isPortSet } = layout.variable(dataset.variable!);
  const value = isPortSet ? checked : values.find((one) => valueWord(one) === typed.trim());
  if (value === undefined) throw new InputError(`${name} cannot be ${quote(typed)}`);
  const before = await valuesAt(connection, at);
  const side = dataset.side === undefined ? undefined : Number(dataset.side);
  return setCommand(naming, at, layout, before, changed(before, name, value, side));
}
