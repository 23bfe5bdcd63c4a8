/** The page of `gouda playground`. */
import { messageOf } from '../../base/errors.js';
import { showCommand } from '../../dashboard/browser/command.js';
import { byId, option, setText } from '../../dashboard/browser/dom.js';
import { download } from '../../dashboard/browser/downloads.js';
import { attempt } from '../../dashboard/browser/toast.js';
import { LivePage } from '../../dashboard/browser/live-page.js';
import { addressOf, caseAt } from '../address.js';
import { CASE_FILE, caseFile, commandOf, type Case, type Offer, type ReadyCase } from '../case.js';
import { showForm } from './form.js';
import { Local } from './local.js';

const OWN_NOTE = 'The swarm runs inside this page. Click a particle to disturb it, or choose another case.';

const offer = JSON.parse(byId('data').textContent) as Offer;
const cases: ReadyCase[] = [{ title: 'Opening case', note: OWN_NOTE, options: offer.opening }, ...offer.ready];
const [chooser, speed] = [byId<HTMLSelectElement>('case-choice'), byId<HTMLSelectElement>('speed')];
const local = new Local(offer, Number(speed.value), (why) => setText('case-error', `A fault was left out: ${why}`));
const page = new LivePage(local);

let current = offer.opening;
let readForm: () => Case;

function show(options: Case): void {
  current = options;
  const index = cases.findLastIndex((one) => addressOf(one.options) === addressOf(options));
  chooser.value = String(index);
  setText('case-note', cases[index]?.note ?? OWN_NOTE);
  setText('case-error', '');
  readForm = showForm(options, offer);
  showCommand('case-command', commandOf(options));
  byId('case-file').hidden = caseFile(options) === null;
}

async function run(options: Case, history: 'pushState' | 'replaceState' | null): Promise<void> {
  // A case that is too long for a link is refused before it starts.
  addressOf(options);
  show({ ...options, seed: String(await local.open(options)) });
  page.reset();
  const hash = `#${addressOf(current)}`;
  if (history && hash !== location.hash) window.history[history](null, '', hash);
}

function change(options: Case): void {
  run(options, 'pushState').catch((error: unknown) => setText('case-error', `Not run: ${messageOf(error)}`));
}

/** With no case in the address it is left so, and a file that is made again opens on its new case. */
async function follow(): Promise<void> {
  const address = location.hash.slice(1);
  try {
    await (address ? run(caseAt(address), 'replaceState') : run(offer.opening, null));
  } catch (error) {
    local.stop(`${address ? 'This link' : 'The opening case'} cannot be run: ${messageOf(error)}`);
    setText('case-note', 'Press Run again, or choose another case.');
  }
}

chooser.append(
  ...cases.map(({ title }, index) => option(title, String(index))),
  Object.assign(option('Your own case', '-1'), { disabled: true, hidden: true }),
);
chooser.onchange = () => change(cases[Number(chooser.value)].options);
speed.onchange = () => local.setSpeed(Number(speed.value));
byId('again').onclick = () => change(current);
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
byId('case-file').onclick = () => attempt(() => download(CASE_FILE, caseFile(current)!));
byId('share').onclick = () =>
  attempt(async () => {
    history.replaceState(null, '', `#${addressOf(current)}`);
    try {
      await navigator.clipboard.writeText(location.href);
      return 'copied the link';
    } catch {
      return 'the link is in the address bar';
    }
  });
window.onhashchange = follow;
show(current);
void follow();
