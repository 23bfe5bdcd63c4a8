/** The fields, the progress and the verdict of a verification. */
import { messageOf } from '../../base/errors.js';
import { showCommand } from '../../dashboard/browser/command.js';
import { byId, make, option, setText } from '../../dashboard/browser/dom.js';
import { FAMILIES, FAMILY_NAMES } from '../../graph/generate.js';
import type { Source } from '../../program/program.js';
import { FAIRNESS } from '../../verify/fairness.js';
import { DAEMONS } from '../../verify/state-space.js';
import { verifyCommandOf, type VerifyOptions, type WitnessCase } from '../case.js';
import type { Verdict } from '../verification.js';
import { parametersIn } from './form.js';
import type { ToPage } from './protocol.js';
import { Runner, SILENT_SECONDS } from './runner.js';

const UP_TO = 'up-to';
const USUAL_SIZE = '4';

/** What it asks of the editor. */
interface Editor {
  /** It throws if the text has a mistake. */
  source(): Source;
  open(witness: WitnessCase): void;
  refuse(why: string): void;
}

export class VerifyPanel {
  private runner: Runner | null = null;
  /** The command of the verdict on view, and the name of the text in the editor. */
  private checked = '';
  private typed = '';
  private readonly shapes = byId<HTMLSelectElement>('verify-shapes');
  private readonly size = byId<HTMLInputElement>('verify-size');
  private readonly daemon = byId<HTMLSelectElement>('verify-daemon');
  private readonly fairness = byId<HTMLSelectElement>('verify-fairness');
  private readonly param = byId<HTMLInputElement>('verify-param');

  constructor(
    private readonly code: Promise<string>,
    private readonly editor: Editor,
  ) {
    const options = (names: readonly string[]): HTMLElement[] => names.map((name) => option(name, name));
    this.shapes.append(option('all up to', UP_TO), ...options(FAMILY_NAMES));
    this.daemon.append(...options(DAEMONS));
    this.fairness.append(...options(FAIRNESS));
    this.shapes.onchange = () => (this.size.value = FAMILIES[this.shapes.value]?.example ?? USUAL_SIZE);
    byId('verify-form').oninput = () => this.follow(this.typed);
    byId('verify-form').onsubmit = (event) => {
      event.preventDefault();
      this.start();
    };
    byId('verify-stop').onclick = () => {
      this.end('Stopped, with no verdict.');
      byId('verify').focus();
    };
  }

  /** Starts afresh, for another algorithm. */
  reset({ upTo, shape, daemon = DAEMONS[0], fairness = FAIRNESS[0], param = [] }: VerifyOptions): void {
    this.end(this.runner?.ended === false ? 'Stopped, since the case has another algorithm.' : '');
    const [family, size] = shape?.split(/:(.*)/s) ?? [UP_TO, upTo!];
    [this.shapes.value, this.size.value] = [family.trim().toLowerCase(), size];
    [this.daemon.value, this.fairness.value, this.param.value] = [daemon, fairness, param.join(' ')];
  }

  /** Hears the name of the text in the editor, since a verdict holds only for the text and the options that were checked. */
  follow(name: string): void {
    this.typed = name;
    const isStale = this.checked !== '' && this.checked !== verifyCommandOf(name, this.options);
    byId('verify-stale').hidden = !isStale;
    byId('verify-result').classList.toggle('stale', isStale);
  }

  private get options(): VerifyOptions {
    const [family, size] = [this.shapes.value, this.size.value.trim()];
    return {
      ...(family === UP_TO ? { upTo: size } : { shape: `${family}:${size}` }),
      ...(this.daemon.selectedIndex > 0 && { daemon: this.daemon.value }),
      ...(this.fairness.selectedIndex > 0 && { fairness: this.fairness.value }),
      ...(this.param.value.trim() && { param: parametersIn(this.param.value) }),
    };
  }

  private start(): void {
    this.end('');
    const { options } = this;
    let source: Source;
    try {
      source = this.editor.source();
    } catch (error) {
      return this.editor.refuse(messageOf(error));
    }
    const hear = (message: ToPage): void => {
      if (message.type === 'progress') setText('verify-progress', `Checking ${message.text}`);
      else if (message.type === 'verified') this.conclude(message.verdict, source.entry, options);
      else if (message.type === 'failed') {
        this.end('');
        this.editor.refuse(message.why);
      }
    };
    // Only the user ends it, since a large shape can be silent for as long.
    const silence = `No progress for ${SILENT_SECONDS} s: the shape may be large, or the algorithm may loop for ever.`;
    this.runner = new Runner(this.code, hear, () => setText('verify-progress', silence));
    this.runner.tell({ type: 'verify', options, source });
    setText('verify-progress', 'Checking…');
    byId('verify-stop').hidden = false;
  }

  private conclude({ holds, conclusion, report, cases }: Verdict, file: string, options: VerifyOptions): void {
    this.end('');
    this.checked = verifyCommandOf(file, options);
    this.follow(this.typed);
    setText('verify-verdict', conclusion);
    byId('verify-verdict').dataset.holds = String(holds);
    setText('verify-report', report);
    showCommand('verify-command', this.checked);
    const button = (witness: WitnessCase): HTMLElement =>
      Object.assign(make('button', witness.title), {
        title: 'Open it, held',
        onclick: () => this.editor.open(witness),
      });
    byId('verify-cases').replaceChildren(...cases.map(button));
    byId('verify-details').hidden = false;
    if (!holds) this.editor.open(cases[0]);
  }

  /** Ends the checker, and clears what it said. */
  private end(words: string): void {
    this.runner?.end();
    this.checked = '';
    this.follow(this.typed);
    setText('verify-progress', words);
    setText('verify-verdict', '');
    byId('verify-cases').replaceChildren();
    byId('verify-stop').hidden = byId('verify-details').hidden = true;
  }
}
