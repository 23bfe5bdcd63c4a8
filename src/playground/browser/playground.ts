/** The page of `gouda playground`. */
import { messageOf } from '../../base/errors.js';
import { showCommand } from '../../dashboard/browser/command.js';
import { byId, option, setText } from '../../dashboard/browser/dom.js';
import { download } from '../../dashboard/browser/downloads.js';
import { attempt } from '../../dashboard/browser/toast.js';
import { LivePage } from '../../dashboard/browser/live-page.js';
import { addressOf, caseAt } from '../address.js';
import { CASE_FILE, caseFile, commandOf, withAlgorithm } from '../case.js';
import type { Case, Offer, ReadyCase, Takes } from '../case.js';
import { EditorPanel } from './editor-panel.js';
import { showForm } from './form.js';
import { Local } from './local.js';
import { unpack } from './runner.js';
import { Texts } from './texts.js';

const OWN_NOTE = 'The swarm runs inside this page. Click a particle to disturb it, or choose another case.';
const HELD_NOTE = 'The daemon is held: press Step for each move.';
const NEW_TEXT_NOTE = `This is the start and the schedule that Verify found, with the present text. ${HELD_NOTE}`;

const offer = JSON.parse(byId('data').textContent) as Offer;
const cases: ReadyCase[] = [{ title: 'Opening case', note: OWN_NOTE, options: offer.opening }, ...offer.ready];
const [chooser, speed] = [byId<HTMLSelectElement>('case-choice'), byId<HTMLSelectElement>('speed')];
const texts = new Texts(offer);
const workerCode = unpack(offer.worker);
const local = new Local(workerCode, Number(speed.value), {
  skipped: (why) => setText('case-error', `A fault was left out: ${why}`),
  failed: (why) => editor.stopped(why),
});
const page = new LivePage(local);
const editor = new EditorPanel(offer, texts, workerCode, {
  run: (algorithm) => run(withAlgorithm(current, algorithm), 'pushState', witnessNote && NEW_TEXT_NOTE),
  open: (options) => run(options, 'pushState'),
  async step({ options, note }) {
    await run(options, 'pushState', `${note} ${options.daemon ? HELD_NOTE : 'The start alone shows it.'}`);
    byId('swarm').scrollIntoView({ block: 'nearest' });
  },
});

let current = offer.opening;
/** Set while the case comes from a verification, and so starts held. */
let witnessNote: string | undefined;
let readForm: () => Case;

function algorithmOf({ algorithm }: Case): string | undefined {
  return algorithm as string | undefined;
}

function show(options: Case, takes: Takes = {}): void {
  current = options;
  const algorithm = algorithmOf(options);
  const index = cases.findLastIndex((one) => addressOf(one.options) === addressOf(options));
  chooser.value = String(index);
  setText('case-note', witnessNote ?? cases[index]?.note ?? OWN_NOTE);
  setText('case-error', '');
  readForm = showForm(options, [...offer.builtIn, ...offer.starters.map(({ file }) => file)], takes);
  showCommand('case-command', commandOf(options));
  offerFile('case-file', CASE_FILE, caseFile(options));
  offerFile('case-algorithm-file', algorithm, texts.textOf(algorithm));
  editor.follow(algorithm);
}

/** Lets a button save a file that the command names. */
function offerFile(id: string, name = '', text?: string | null): void {
  const button = byId(id);
  button.hidden = typeof text !== 'string';
  button.textContent = `Save ${name}`;
  button.onclick = () => attempt(() => download(name, text!));
}

function remember(how: 'pushState' | 'replaceState'): void {
  const hash = `#${addressOf(current)}`;
  history[hash === location.hash ? 'replaceState' : how](texts.stateFor(algorithmOf(current)), '', hash);
}

async function run(options: Case, how: 'pushState' | 'replaceState' | null, note?: string): Promise<void> {
  // A case that is too long for a link is refused before it starts.
  addressOf(options);
  // The hold is no part of the case, since its command would never resume.
  const started = note ? { ...options, fault: ['0: hold'] } : options;
  const { seed, takes } = await local.open(started, texts.sourceOf(algorithmOf(options)));
  witnessNote = note;
  show({ ...options, seed: String(seed) }, takes);
  page.reset();
  if (how) remember(how);
}

function change(options: Case, note?: string): void {
  run(options, 'pushState', note).catch((error: unknown) => setText('case-error', `Not run: ${messageOf(error)}`));
}

/** With no case in the address it is left so, and a file that is made again opens on its new case. */
async function follow(): Promise<void> {
  const address = location.hash.slice(1);
  let options = offer.opening;
  try {
    if (address) options = caseAt(address);
    await run(options, address ? 'replaceState' : null);
  } catch (error) {
    local.stop(`${address ? 'This link' : 'The opening case'} cannot be run: ${messageOf(error)}`);
    witnessNote = undefined;
    const isMissing = texts.isMissing(algorithmOf(options));
    // The case then waits for its text.
    if (isMissing) show(options);
    setText('case-note', `Press ${isMissing ? 'Edit algorithm' : 'Run again'}, or choose another case.`);
  }
}

chooser.append(
  ...cases.map(({ title }, index) => option(title, String(index))),
  Object.assign(option('Your own case', '-1'), { disabled: true, hidden: true }),
);
chooser.onchange = () => change(cases[Number(chooser.value)].options);
speed.onchange = () => local.setSpeed(Number(speed.value));
byId('again').onclick = () => change(current, witnessNote);
byId('reseed').onclick = () => change(Object.fromEntries(Object.entries(current).filter(([key]) => key !== 'seed')));
byId('case-toggle').onclick = () => {
  const form = byId('case-form');
  form.hidden = !form.hidden;
  byId('case-toggle').ariaExpanded = String(!form.hidden);
};
byId('case-form').onsubmit = (event) => {
  event.preventDefault();
  change(readForm());
};
byId('share').onclick = () =>
  attempt(async () => {
    remember('replaceState');
    const algorithm = algorithmOf(current);
    const also = texts.stateFor(algorithm) ? `. It holds no code, so send ${algorithm} with it` : '';
    try {
      await navigator.clipboard.writeText(location.href);
      return `copied the link${also}`;
    } catch {
      return `the link is in the address bar${also}`;
    }
  });
window.onhashchange = follow;
show(current);
void follow();
