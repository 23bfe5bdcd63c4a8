/** The panel in which an algorithm is edited. */
import { messageOf } from '../../base/errors.js';
import { byId, option, setText } from '../../dashboard/browser/dom.js';
import { download } from '../../dashboard/browser/downloads.js';
import { attempt } from '../../dashboard/browser/toast.js';
import { DEFAULT_PROGRAM } from '../../program/catalogue.js';
import { withAlgorithm, type Case, type Offer, type Starter, type WitnessCase } from '../case.js';
import { CodeView } from './code-view.js';
import type { Drafts } from './drafts.js';
import { nameOf, type Texts } from './texts.js';
import { VerifyPanel } from './verify-panel.js';

/** What the editor asks of the page. Each rejects if it is refused. */
interface Page {
  /** Runs the present case with this algorithm. */
  run(algorithm: string): Promise<void>;
  open(options: Case): Promise<void>;
  /** Opens a witness, held. */
  step(witness: WitnessCase): Promise<void>;
}

export class EditorPanel {
  private starter: Starter;
  /** The algorithm of the case. */
  private running: string | undefined;
  /** It is made when it is first shown. */
  private code: CodeView | null = null;
  private isKept = true;
  private readonly chooser = byId<HTMLSelectElement>('editor-choice');
  private readonly verifier: VerifyPanel;

  constructor(
    private readonly offer: Offer,
    private readonly texts: Texts,
    private readonly drafts: Drafts,
    workerCode: Promise<string>,
    private readonly page: Page,
  ) {
    const { starters } = offer;
    this.starter = starters[0];
    this.verifier = new VerifyPanel(workerCode, {
      source: () => texts.sourceOf(this.submit())!,
      open: (witness) => this.carryOut(() => page.step(witness)),
      refuse: (why) => this.complain('Not checked', why),
    });
    this.chooser.append(...starters.map(({ file }) => option(file, file)));
    this.chooser.onchange = () => this.carryOut(() => this.choose(starters[this.chooser.selectedIndex]));
    byId('editor-toggle').onclick = () => this.toggle();
    byId('editor-run').onclick = () => this.run();
    byId('editor-save').onclick = () => attempt(() => download(this.name, this.text));
    byId('editor-reset').onclick = () => this.code!.replace(this.otherText!);
    this.load(this.starter);
  }

  /** Turns to the algorithm of a case. What was typed for another is kept. */
  follow(algorithm: string | undefined): void {
    this.running = algorithm;
    const starter = this.texts.starterOf(algorithm);
    if (starter && starter !== this.starter) this.load(starter);
    else this.describe();
  }

  /** Says why the run on view stopped, if it ran this text. */
  stopped(why: string): void {
    if (this.running !== this.name) return;
    this.complain('The run stopped', why);
    setText('editor-state', 'Mend the text, and press Run.');
  }

  private get text(): string {
    return this.drafts.textOf(this.starter);
  }

  private get name(): string {
    return nameOf(this.starter, this.text);
  }

  /** The first text or, if that is on view, the last that was typed. */
  private get otherText(): string | undefined {
    const { starter, text } = this;
    return [starter.text, this.drafts.lastOf(starter)].find((other) => other !== text);
  }

  /** A draft with a mistake still gets its starter's case, with the first text. */
  private async choose(starter: Starter): Promise<void> {
    const open = (name: string): Promise<void> =>
      this.page.open(withAlgorithm(starter.options ?? this.offer.opening, name));
    this.load(starter);
    try {
      await open(this.submit());
    } catch (error) {
      await open(starter.file);
      throw error;
    }
  }

  private toggle(): void {
    const isOpen = document.body.classList.toggle('editing');
    byId('editor').hidden = !isOpen;
    byId('editor-toggle').ariaExpanded = String(isOpen);
    if (this.code) return;
    this.code = new CodeView(byId('editor-code'), {
      run: () => this.run(),
      change: (text) => {
        this.isKept = this.drafts.keep(this.starter, text);
        this.describe();
      },
    });
    this.code.open(this.text);
  }

  private load(starter: Starter): void {
    this.starter = starter;
    this.chooser.value = starter.file;
    this.code?.open(this.text);
    this.verifier.reset(starter.verify);
    setText('editor-error', '');
    this.describe();
  }

  /** Clears what was said of the last try, and gives the name by which a case finds the text. */
  private submit(): string {
    setText('editor-error', '');
    this.code?.unmark();
    return this.texts.add(this.starter, this.text);
  }

  private run(): void {
    this.carryOut(() => this.page.run(this.submit()));
  }

  private carryOut(work: () => Promise<void>): void {
    setText('editor-state', 'Starting…');
    work().catch((error: unknown) => {
      const why = messageOf(error);
      this.complain('Not run', why.startsWith('shape:') ? `${why}. Choose another case, or Change… its shape` : why);
      this.describe();
    });
  }

  private complain(lead: string, why: string): void {
    setText('editor-error', `${lead}: ${why}`);
    const [, place = ''] = why.split(`${this.name}:`);
    const [, line, words] = /^(\d+): (.*)/.exec(place) ?? [];
    if (line) this.code?.mark(Number(line), words);
  }

  private describe(): void {
    const { starter, name, running = DEFAULT_PROGRAM.name } = this;
    const state =
      running === name
        ? 'The swarm runs this text.'
        : name === starter.file && running === starter.builtIn
          ? `The swarm runs the built-in ${running}, which has these rules.`
          : 'The swarm does not run this text yet: press Run, or Ctrl+Enter.';
    setText('editor-state', this.isKept ? state : `${state} This browser cannot keep it, so save it before you leave.`);
    const canRestore = name === starter.file && this.otherText !== undefined;
    setText('editor-reset', canRestore ? 'Restore' : 'Reset');
    byId<HTMLButtonElement>('editor-reset').disabled = this.otherText === undefined;
    this.verifier.follow(name);
  }
}
