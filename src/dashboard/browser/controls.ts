import { formatDuration, plural } from '../../base/quantities.js';
import { formatName } from '../../graph/name.js';
import type { Controls, Message } from '../recording/frames.js';
import { byId, make, option, setChildren, setText } from './dom.js';

const LINKS_LISTED = 4;
const PACES_MS = [10, 30, 100, 300, 1000, 3000];
/** About how long a watchable election lasts, and how many moves it takes a particle. */
const WATCH_MS = 12_000;
const MOVES_EACH = 4;

/** Sends commands in order, stops at the first that is refused, and says whether all were done. */
export type Send = (...commands: string[]) => Promise<boolean>;

/** The controls of the whole swarm. Each only types a command for the user. */
export class ControlPanel {
  private latest: Message | null = null;
  private readonly pace = byId<HTMLSelectElement>('pace');
  /** The value last put in each field. A field is written only when that changes, so as not to undo the user's typing. */
  private readonly written = new Map<string, string>();

  constructor(send: Send, isObstructed: () => boolean) {
    for (const button of document.querySelectorAll<HTMLElement>('[data-command]')) {
      button.onclick = () => send(button.dataset.command!);
    }
    byId('hold').onclick = () => send(this.latest!.controls.held ? 'resume' : 'hold');
    byId('elect').onclick = () => {
      const mend = isObstructed() ? ['heal', 'restart down'] : [];
      return send(`pace ${watchablePaceMs(this.latest!)}ms`, ...mend, 'resume', 'corrupt all');
    };
    for (const verb of ['pace', 'delay', 'loss']) {
      const field = byId<HTMLInputElement>(verb);
      field.onchange = async () => {
        if (!(await send(`${verb} ${field.value}`))) field.value = this.written.get(verb)!;
      };
    }
    const line = byId<HTMLInputElement>('command');
    byId('console').onsubmit = async (event) => {
      event.preventDefault();
      const text = line.value;
      if ((await send(text)) && line.value === text) line.value = '';
    };
  }

  show(message: Message): void {
    this.latest = message;
    const { held, pace, delay, loss, links } = message.controls;
    setText('hold', held ? 'Resume' : 'Hold');
    const listed = links
      .slice(0, LINKS_LISTED)
      .map((link) => `${formatName(link.from)} to ${formatName(link.to)}: ${linkWords(link, message.controls)}`);
    if (links.length > listed.length) listed.push(`and ${plural(links.length - listed.length, 'more link')}`);
    setChildren(
      'single-links',
      listed.map((text) => make('li', text)),
    );
    const paces = [...new Set(pace === 'auto' ? PACES_MS : [...PACES_MS, pace])].sort((a, b) => a - b);
    setChildren(this.pace.id, [
      // The coordinator slows a swarm that never stops once it has stabilised.
      option(message.status.legitimate === undefined ? 'Full speed' : 'Automatic', 'auto'),
      ...paces.map((ms) => option(`${formatDuration(ms)} wait`, `${ms}ms`)),
    ]);
    for (const [id, value] of Object.entries({
      pace: pace === 'auto' ? pace : `${pace}ms`,
      delay,
      loss: String(loss),
    })) {
      if (this.written.get(id) !== value) byId<HTMLInputElement>(id).value = value;
      this.written.set(id, value);
    }
  }
}

/** How a single link differs from the rest. */
export function linkWords({ delay, loss }: Controls['links'][number], swarm: Controls): string {
  const lost = `${Number((100 * loss).toPrecision(3))}% lost`;
  return [delay !== swarm.delay ? delay : [], loss !== swarm.loss ? lost : []].flat().join(', ');
}

function watchablePaceMs({ controls: { daemon }, status: { size, askedDelayMs } }: Message): number {
  // A wait that is short against the delay would keep rivals in lock-step.
  if (daemon === 'async') return Math.max(1000, Math.round(4 * askedDelayMs));
  const oneByOne = daemon === 'central' || daemon === 'round-robin';
  return oneByOne ? Math.min(300, Math.floor(WATCH_MS / MOVES_EACH / size)) : 300;
}
