/** The page of `gouda playground`. */
import { messageOf } from '../../base/errors.js';
import { showCommand } from '../../dashboard/browser/command.js';
import { byId, option, setText } from '../../dashboard/browser/dom.js';
import { download } from '../../dashboard/browser/downloads.js';
import { attempt } from '../../dashboard/browser/toast.js';
import { LivePage } from '../../dashboard/browser/live-page.js';
import { addressOf, caseAt } from '../address.js';
import { CASE_FILE, caseFile, commandOf, omitting, withAlgorithm } from '../case.js';
import type { Case, Offer, ReadyCase, Takes, WitnessCase } from '../case.js';
import { Drafts } from './drafts.js';
import { EditorPanel } from './editor-panel.js';
import { showForm } from './form.js';
import { Local } from './local.js';
import { unpack } from './runner.js';
import { Texts, type Kept } from './texts.js';

const OWN_NOTE = 'The swarm runs inside this page. Click a particle to disturb it, or choose another case.';

const offer = JSON.parse(byId('data').textContent) as Offer;
const cases: ReadyCase[] = [{ title: 'Opening case', note: OWN_NOTE, options: offer.opening }, ...offer.ready];
const [chooser, speed] = [byId<HTMLSelectElement>('case-choice'), byId<HTMLSelectElement>('speed')];
const drafts = new Drafts();
const texts = new Texts(offer, drafts);
const workerCode = unpack(offer.worker);
const local = new Local(workerCode, Number(speed.value), {
  skipped: (why) => setText('case-error', `A fault was left out: ${why}`),
  failed: (why) => editor.stopped(why),
});
const page = new LivePage(local);
const editor = new EditorPanel(offer, texts, drafts, workerCode, {
  run: (algorithm) =>
    algorithm === current.algorithm
      ? run(current, 'pushState', witness)
      : run(withAlgorithm(witness?.retry ?? current, algorithm), 'pushState'),
  open: (options) => run(options, 'pushState'),
  async step(found) {
    await run(found.options, 'pushState', found);
    for (const id of ['controls', 'swarm']) byId(id).scrollIntoView({ block: 'nearest' });
  },
});

let current = offer.opening;
/** Set while the case comes from a verification, and so starts held. */
let witness: WitnessCase | undefined;
let readForm: () => Case;

function algorithmOf({ algorithm }: Case): string | undefined {
  return algorithm as string | undefined;
}

function show(options: Case, takes: Takes = {}): void {
  current = options;
  const algorithm = algorithmOf(options);
  const index = cases.findLastIndex((one) => addressOf(one.options) === addressOf(options));
  chooser.value = String(index);
  setText('case-note', witness?.note ?? cases[index]?.note ?? OWN_NOTE);
  setText('case-error', '');
  readForm = showForm(options, texts.names, takes);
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
  const kept: Kept = { format: 1, text: texts.editedText(algorithmOf(current)), witness };
  history[hash === location.hash ? 'replaceState' : how](kept, '', hash);
}

async function run(options: Case, how: 'pushState' | 'replaceState' | null, found?: WitnessCase): Promise<void> {
  // A case that is too long for a link is refused before it starts.
  addressOf(options);
  // The hold is no part of the case, since its command would never resume.
  const started = found ? { ...options, fault: ['0: hold'] } : options;
  const { seed, takes } = await local.open(started, texts.sourceOf(algorithmOf(options)));
  witness = found;
  show({ ...options, seed: String(seed) }, takes);
  page.reset();
  if (how) remember(how);
}

function change(options: Case, found?: WitnessCase): void {
  run(options, 'pushState', found).catch((error: unknown) => setText('case-error', `Not run: ${messageOf(error)}`));
}

/** With no case in the address it is left so, and a file that is made again opens on its new case. */
async function follow(): Promise<void> {
  const address = location.hash.slice(1);
  let options = offer.opening;
  try {
    if (address) options = caseAt(address);
    await run(options, address ? 'replaceState' : null, (history.state as Kept | null)?.witness);
  } catch (error) {
    local.stop(`${address ? 'This link' : 'The opening case'} cannot be run: ${messageOf(error)}`);
    witness = undefined;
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
byId('again').onclick = () => change(current, witness);
byId('reseed').onclick = () => change(omitting(current, 'seed'));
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
    const also = texts.editedText(algorithm) ? `. It holds no code, so send ${algorithm} with it` : '';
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
