import { DOT } from '../../figure/marks.js';
import { isMirrored } from '../../graph/grid/orientation.js';
import { formatName, isSameName, type Name } from '../../graph/name.js';
import { sidesByPort } from '../../graph/orientation.js';
import { NONE } from '../../graph/shape.js';
import type { Value } from '../../particle/algorithm.js';
import { valueWord } from '../../program/assignments.js';
import type { Variable } from '../../program/register-layout.js';
import { isDown } from '../recording/frames.js';
import type { ParticleDetail } from '../serving/connection.js';
import { byId, make, option, setChildren, setText, table } from './dom.js';
import { nextMove } from './next-move.js';
import type { Picture } from './picture.js';

/** A variable with more values is typed, and not chosen from a list. */
const MAX_LISTED = 100;

/** What a live page adds at the end of the timeline. */
export interface Present {
  /** The coordinator's latest answer about the selected particle. */
  detail: ParticleDetail | null;
  /** Whether the swarm is still enough for `detail` to say what comes next. */
  still: boolean;
  editable: boolean;
}

/** The variable that a click on an edge sets. */
export function edgeVariable({ layout }: Picture): Variable | undefined {
  return layout.variables.find(({ isPortSet }) => isPortSet);
}

/** Shows what is selected. The live page acts on the controls, by their `data-` attributes. */
export function inspect(picture: Picture, at: Name | null, present: Present | null): void {
  const index = at ? picture.indexAt(at) : NONE;
  byId('inspector').classList.toggle('chosen', at !== null);
  byId('hint').hidden = at !== null;
  if (!at || index === NONE) {
    setText(
      'selection',
      !at
        ? 'Particles'
        : picture.onGrid
          ? `Empty cell ${formatName(at)}`
          : `Particle ${formatName(at)}, not in the swarm`,
    );
    return setChildren('details', []);
  }

  const { marks, layout } = picture;
  const [, , , state, , orientation, register] = picture.rows[index]!;
  const leads = isSameName(picture.frame?.verdict?.leader, at);
  const role = isDown(state) ? 'down' : leads ? 'the leader' : marks.bits[index] & DOT ? marks.style.words.dot : [];
  setText(
    'selection',
    [`Particle ${formatName(at)}`, marks.faces[index]?.root ? 'the root' : [], role].flat().join(', '),
  );

  const editable = Boolean(present?.editable) && !isDown(state);
  const values = picture.variables(index);
  const detail = isSameName(present?.detail?.at, at) ? present!.detail : null;
  const facts: [string, string | Node][] = [
    ...[layout.root, layout.id]
      .filter((constant) => constant !== undefined)
      .map(({ name }): [string, string] => [name, `${String(values[name])} (constant)`]),
    ...layout.variables
      .filter(({ perPort }) => !perPort)
      .map((variable): [string, string | Node] => [
        variable.name,
        field(variable, values[variable.name] as Value, editable),
      ]),
    ['Machine', isDown(state) ? `down (${state})` : state],
    ...(present ? [['Process', detail ? processOf(detail) : '…'] as [string, string]] : []),
    ['Register', make('code', register)],
    ...(typeof orientation === 'number'
      ? [['Ports run', isMirrored(orientation) ? 'clockwise' : 'anticlockwise'] as [string, string]]
      : []),
  ];
  const broken = marks.style.complaints?.(marks, index) ?? [];
  setChildren('details', [
    ...(detail && present?.still
      ? [Object.assign(make('div', ...nextMove(picture, detail)), { id: 'next-move' })]
      : []),
    make('dl', ...facts.flatMap(([name, value]) => [make('dt', name), make('dd', value)])),
    portTable(picture, index, editable),
    ...(broken.length > 0 ? [make('ul', ...broken.map((text) => make('li', text)))] : []),
  ]);
}

function processOf({ pid, endpoint, status }: ParticleDetail): string {
  if (pid) return `pid ${pid}${endpoint ? ` at ${endpoint.split('/')[2]}` : ''}`;
  return status === 'up' ? 'inside the coordinator' : 'none';
}

/** One side of a particle, with its word. */
interface Side {
  side: number;
  word: string;
}

/** Off the grid a side goes by its neighbour's name, so one column says both. */
function portTable(picture: Picture, index: number, editable: boolean): HTMLElement {
  const { marks, layout, naming, onGrid } = picture;
  const [at, values] = [marks.shape.name(index), picture.variables(index)];
  const perPort = layout.variables.filter((variable) => variable.perPort);
  const turns = editable && edgeVariable(picture) !== undefined;
  const hasEdges = turns || marks.style.edgeWord !== undefined;
  const { words } = naming.sidesOf(at);
  const heads = [
    'Port',
    ...(onGrid ? ['Faces', 'Cell'] : ['Neighbour']),
    ...perPort.map(({ name }) => name),
    ...(hasEdges ? ['Edge'] : []),
  ];
  const rows = sidesByPort(picture.rows[index]![5]).map((side, port) => {
    if (side === NONE) return heads.map((_, column) => [String(port), 'empty'][column] ?? '');
    const where = { side, word: onGrid ? `the ${words[side]}` : words[side] };
    const isEmpty = marks.neighbour(index, side) === NONE;
    const fields = perPort.map((variable) => {
      const value = (values[variable.name] as Value[])[side];
      // On an empty port, all that can be done is to clear a corrupt value.
      return field(variable, value, editable && (!isEmpty || value !== variable.values[0]), where);
    });
    const word = isEmpty ? '' : (marks.style.edgeWord?.(marks, index, side) ?? 'turn');
    const edge = turns && !isEmpty ? turnButton(word, where) : word;
    const neighbour = isEmpty ? 'empty' : formatName(naming.across(at, side));
    return [String(port), ...(onGrid ? [words[side]] : []), neighbour, ...fields, ...(hasEdges ? [edge] : [])];
  });
  return table(heads, rows);
}

function turnButton(label: string, { side, word }: Side): HTMLElement {
  const button = Object.assign(make('button', `${label} ⇄`), { id: `turn-${side}`, title: `Turn the edge to ${word}` });
  button.dataset.turn = String(side);
  return button;
}

/** A value, or the control that sets it. The value is in attributes, so that a change shows as another element. */
function field(variable: Variable, value: Value, editable: boolean, where?: Side): string | HTMLElement {
  const { name, values, isPortSet } = variable;
  if (!editable) return isPortSet ? (value ? 'yes' : 'no') : String(value);
  const choice = (one: Value): HTMLElement =>
    Object.assign(option(String(one), valueWord(one)), { defaultSelected: one === value });
  const control = isPortSet
    ? Object.assign(make('input'), { type: 'checkbox', defaultChecked: value === true })
    : values.length <= MAX_LISTED
      ? make('select', ...values.map(choice))
      : Object.assign(make('input'), { defaultValue: valueWord(value), size: 6 });
  control.id = `set-${name}-${where?.side ?? ''}`;
  control.ariaLabel = where ? `${name} to ${where.word}` : name;
  Object.assign(control.dataset, { variable: name }, where && { side: where.side });
  return control;
}
