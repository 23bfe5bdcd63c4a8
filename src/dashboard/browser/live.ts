/** The page that the coordinator serves. */
import { messageOf } from '../../base/errors.js';
import { formatCell, type Cell } from '../../lattice/cell.js';
import { NONE } from '../../lattice/shape.js';
import { isDown, type Message } from '../frames.js';
import { Connection } from './connection.js';
import { ControlPanel } from './controls.js';
import { byId } from './dom.js';
import { Viewer } from './viewer.js';
import { showNumbers } from './words.js';

const TOAST_MS = { done: 2500, refused: 9000 };

const actions = [...document.querySelectorAll<HTMLButtonElement>('[data-verb]')];
const viewer: Viewer = new Viewer({ rendered, act, process: () => located.text });
const panel = new ControlPanel(send, () => {
  const { rows, cuts } = viewer.picture;
  return cuts.length > 0 || rows.some((row) => row && isDown(row[3]));
});
const connection = new Connection(receive, (sentence) => {
  if (!document.body.classList.contains('offline')) viewer.toEnd();
  setOnline(false);
  viewer.say({ state: 'offline', sentence });
});
/** The process of the selected particle. `key` changes whenever that may have. */
let located: { key: string; text: string | null } = { key: '', text: null };
let latest: Message | null = null;
let toastTimer: number | undefined;

for (const button of actions) button.onclick = () => send(`${button.dataset.verb} ${formatCell(viewer.selected!)}`);

function receive(message: Message): void {
  const { status, controls } = message;
  latest = message;
  if (message.type === 'sync') {
    located.key = '';
    viewer.load(message);
    setOnline(true);
  } else viewer.append(message.frames);
  const state = status.outcome === 'running' && controls.held ? 'held' : status.outcome;
  viewer.say({ state, sentence: status.explanation });
  panel.show(message);
}

function setOnline(online: boolean): void {
  document.body.classList.toggle('offline', !online);
  for (const id of ['commands', 'actions']) byId<HTMLFieldSetElement>(id).disabled = !online;
}

function rendered(): void {
  const { selected, picture } = viewer;
  const index = selected ? picture.indexAt(selected) : NONE;
  const focused = document.activeElement;
  byId('actions').hidden = !selected;
  for (const button of actions) button.hidden = (button.dataset.verb === 'add') !== (index === NONE);
  if (actions.some((button) => button === focused && button.hidden)) byId('lattice').focus({ preventScroll: true });
  if (!latest) return;
  showNumbers(latest.status);
  if (selected && index !== NONE && viewer.atEnd) {
    void locate(selected, [selected, isDown(picture.state(index)), latest.status.recoveries.at(-1)?.atMs].join());
  }
}

async function locate(cell: Cell, key: string): Promise<void> {
  if (located.key === key) return;
  const asked = (located = { key, text: '…' });
  const particle = await connection.particle(cell).catch(() => null);
  const { pid, endpoint } = particle ?? {};
  const local = particle?.status === 'up' ? 'inside the coordinator' : 'none';
  asked.text = !particle ? 'unknown' : pid ? `pid ${pid}${endpoint ? ` at ${endpoint.split('/')[2]}` : ''}` : local;
  viewer.refresh();
}

function act(cell: Cell): void {
  if (viewer.picture.indexAt(cell) === NONE) void send(`add ${formatCell(cell)}`);
  else actions[0].focus();
}

async function send(...commands: string[]): Promise<boolean> {
  viewer.toEnd();
  try {
    let done = '';
    for (const command of commands) done = await connection.command(command);
    toast(`Done: ${commands.length > 1 ? commands.join(' · ') : done}`, 'done');
    return true;
  } catch (error) {
    toast(`Not done: ${messageOf(error)}`, 'refused');
    return false;
  }
}

function toast(text: string, kind: keyof typeof TOAST_MS): void {
  const element = byId('toast');
  element.textContent = text;
  element.classList.toggle('error', kind === 'refused');
  clearTimeout(toastTimer);
  toastTimer = window.setTimeout(() => (element.textContent = ''), TOAST_MS[kind]);
}
