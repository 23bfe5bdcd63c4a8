import { changes, valueWord } from '../../program/assignments.js';
import type { Variable } from '../../program/layout.js';
import { DOT } from '../../figure/marks.js';
import { DIRECTION_NAMES, formatCell, step, type Cell } from '../../graph/grid/cell.js';
import { directionOfPort, isMirrored } from '../../graph/grid/orientation.js';
import { NONE } from '../../graph/grid/grid.js';
import type { Value } from '../../particle/algorithm.js';
import type { ParticleDetail } from '../serving/connection.js';
import { isDown } from '../recording/frames.js';
import { byId, make, option, setChildren, setText, table } from './dom.js';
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

/** Shows what is on the selected cell. The live page acts on the controls, by their `data-` attributes. */
export function inspect(picture: Picture, cell: Cell | null, present: Present | null): void {
  const index = cell ? picture.indexAt(cell) : NONE;
  byId('inspector').classList.toggle('chosen', cell !== null);
  byId('hint').hidden = cell !== null;
  if (!cell || index === NONE) {
    setText('selection', cell ? `Empty cell ${formatCell(cell)}` : 'Particles');
    return setChildren('details', []);
  }

  const { marks, layout } = picture;
  const [, , , state, , orientation, register] = picture.rows[index]!;
  const leads = String(picture.frame?.verdict?.leader) === String(cell);
  const role = isDown(state) ? 'down' : leads ? 'the leader' : marks.bits[index] & DOT ? marks.style.words.dot : [];
  setText('selection', [`Particle ${formatCell(cell)}`, role].flat().join(', '));

  const editable = Boolean(present?.editable) && !isDown(state);
  const values = picture.variables(index);
  const detail = String(present?.detail?.at) === String(cell) ? present!.detail : null;
  const facts: [string, string | Node][] = [
    ...layout.variables
      .filter(({ perPort }) => !perPort)
      .map((variable): [string, string | Node] => [
        variable.name,
        field(variable, values[variable.name] as Value, editable),
      ]),
    ['Machine', isDown(state) ? `down (${state})` : state],
    ...(present ? [['Process', detail ? processOf(detail) : '…'] as [string, string]] : []),
    ['Register', make('code', register)],
    ['Ports run', isMirrored(orientation) ? 'clockwise' : 'anticlockwise'],
  ];
  const broken = marks.style.complaints?.(marks, index) ?? [];
  setChildren('details', [
    ...(detail && present?.still ? [Object.assign(make('p', ...nextMove(picture, detail)), { id: 'next-move' })] : []),
    make('dl', ...facts.flatMap(([name, value]) => [make('dt', name), make('dd', value)])),
    portTable(picture, index, editable),
    ...(broken.length > 0 ? [make('ul', ...broken.map((text) => make('li', text)))] : []),
  ]);
}

function processOf({ pid, endpoint, status }: ParticleDetail): string {
  if (pid) return `pid ${pid}${endpoint ? ` at ${endpoint.split('/')[2]}` : ''}`;
  return status === 'up' ? 'inside the coordinator' : 'none';
}

function nextMove({ layout }: Picture, { values, next, activable, reason }: ParticleDetail): (string | Node)[] {
  if (!next) return [make('b', 'Cannot be activated:'), ' it is down, or cannot reach all its neighbours.'];
  const words = changes(layout, values, next).join(' ');
  const what = words ? [' it would write ', make('code', words), '.'] : [' it would only mend its view.'];
  return [...(activable ? [make('b', 'Can move:'), ...what] : [make('b', 'Cannot move.')]), reason ? ` ${reason}` : ''];
}

function portTable(picture: Picture, index: number, editable: boolean): HTMLElement {
  const { marks, layout } = picture;
  const [cell, values] = [marks.shape.cell(index), picture.variables(index)];
  const perPort = layout.variables.filter((variable) => variable.perPort);
  const turns = editable && edgeVariable(picture) !== undefined;
  const hasEdges = turns || marks.style.edgeWord !== undefined;
  const rows = [0, 1, 2, 3, 4, 5].map((port) => {
    const direction = directionOfPort(picture.rows[index]![5], port);
    const isEmpty = marks.neighbour(index, direction) === NONE;
    const fields = perPort.map((variable) => {
      const value = (values[variable.name] as Value[])[direction];
      // On an empty port, all that can be done is to clear a corrupt value.
      return field(variable, value, editable && (!isEmpty || value !== variable.values[0]), direction);
    });
    const word = isEmpty ? '' : (marks.style.edgeWord?.(marks, index, direction) ?? 'turn');
    const edge = turns && !isEmpty ? turnButton(word, direction) : word;
    const neighbour = isEmpty ? 'empty' : formatCell(step(cell, direction));
    return [String(port), DIRECTION_NAMES[direction], neighbour, ...fields, ...(hasEdges ? [edge] : [])];
  });
  return table(['Port', 'Faces', 'Cell', ...perPort.map(({ name }) => name), ...(hasEdges ? ['Edge'] : [])], rows);
}

function turnButton(word: string, direction: number): HTMLElement {
  const title = `Turn the edge to the ${DIRECTION_NAMES[direction]}`;
  const button = Object.assign(make('button', `${word} ⇄`), { id: `turn-${direction}`, title });
  button.dataset.turn = String(direction);
  return button;
}

/** A value, or the control that sets it. The value is in attributes, so that a change shows as another element. */
function field(variable: Variable, value: Value, editable: boolean, direction?: number): string | HTMLElement {
  const { name, values, isPortSet } = variable;
  if (!editable) return isPortSet ? (value ? 'yes' : 'no') : String(value);
  const choice = (one: Value): HTMLElement =>
    Object.assign(option(String(one), valueWord(one)), { defaultSelected: one === value });
  const control = isPortSet
    ? Object.assign(make('input'), { type: 'checkbox', defaultChecked: value === true })
    : values.length <= MAX_LISTED
      ? make('select', ...values.map(choice))
      : Object.assign(make('input'), { defaultValue: valueWord(value), size: 6 });
  control.id = `set-${name}-${direction ?? ''}`;
  control.ariaLabel = direction === undefined ? name : `${name} to the ${DIRECTION_NAMES[direction]}`;
  Object.assign(control.dataset, { variable: name }, direction !== undefined && { direction });
  return control;
}
