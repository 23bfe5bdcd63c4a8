import type { Name } from '../../graph/name.js';
import { NONE } from '../../graph/shape.js';
import { wordOf } from '../../graph/quoted-names.js';
import { isDown, type Message } from '../recording/frames.js';
import type { Connection, ParticleDetail } from '../serving/connection.js';
import type { Editing, Tool } from './canvas/canvas-view.js';
import type { Overlay } from './canvas/renderer.js';
import { ControlPanel, linkWords } from './controls.js';
import { byId, setText } from './dom.js';
import { download } from './downloads.js';
import { entering, turning } from './editor.js';
import { showNumbers } from './headline.js';
import { edgeVariable } from './inspector.js';
import { attempt } from './toast.js';
import { Viewer } from './viewer.js';

const COMMANDS_TOLD = 5;

const HINTS: Record<Tool, string> = {
  inspect: 'Click a particle to look inside it, or an empty cell beside the swarm to add one.',
  step: 'Particles in a ring can move. Point at one to see what it would write, and click to activate it.',
  cells: 'Drag from an empty cell to add particles, or from a particle to remove them.',
};

/** The live dashboard: a viewer, and all that can be done to the swarm through a connection. */
export class LivePage implements Editing {
  tool: Tool = 'inspect';
  overlay: Overlay = { activable: [], links: [] };
  private readonly viewer: Viewer = new Viewer({
    editing: this,
    rendered: () => this.rendered(),
    present: () => ({ detail: this.asked.detail, still: this.isStill, editable: this.isHeld }),
  });
  private readonly panel = new ControlPanel(
    (...commands) => this.send(() => commands),
    () => this.viewer.picture.cuts.length > 0 || this.viewer.picture.rows.some((row) => row && isDown(row[3])),
  );
  private readonly actions = [...document.querySelectorAll<HTMLButtonElement>('[data-verb]')];
  private readonly tools = [...document.querySelectorAll<HTMLButtonElement>('[data-tool]')];
  private latest: Message | null = null;
  private online = false;
  /** What the coordinator said of the selected particle. `key` changes whenever the answer may have. */
  private readonly asked: { key: string; detail: ParticleDetail | null } = { key: '', detail: null };
  private sending = Promise.resolve(true);

  constructor(private readonly connection: Connection) {
    const { viewer } = this;
    for (const button of this.actions) button.onclick = () => this.apply(button.dataset.verb!, [viewer.selected!]);
    for (const button of this.tools) button.onclick = () => this.choose(button.dataset.tool as Tool);
    byId('scenario').onclick = () => attempt(async () => download('scenario.yaml', await connection.scenario()));
    byId('details').onclick = ({ target }) => {
      const { turn } = (target as HTMLElement).dataset;
      if (turn !== undefined) this.turn(viewer.selected!, viewer.picture.naming.across(viewer.selected!, Number(turn)));
    };
    byId('details').onchange = async ({ target }) => {
      const { dataset, checked, value } = target as HTMLInputElement;
      const at = viewer.selected!;
      if (await this.send(() => entering(connection, viewer.picture, at, { dataset, checked, value }))) return;
      byId('details').replaceChildren();
      viewer.refresh();
    };
    connection.listen(
      (message) => this.receive(message),
      (sentence, state) => {
        if (this.online) viewer.toEnd();
        this.setOnline(false);
        viewer.say({ state: state ?? 'offline', sentence });
      },
    );
  }

  /** Forgets the tool, the selection and the view, before another swarm is shown. */
  reset(): void {
    this.choose('inspect');
    this.viewer.reset();
  }

  get turnsEdges(): boolean {
    return this.isHeld && edgeVariable(this.viewer.picture) !== undefined;
  }

  turn(far: Name, near: Name): void {
    void this.send(() => turning(this.connection, this.viewer.picture, far, near));
  }

  apply(verb: string, names: Name[]): void {
    void this.send(() => names.map((name) => `${verb} ${wordOf(name)}`));
  }

  enter(): void {
    this.actions[0].focus();
  }

  private get isHeld(): boolean {
    return this.online && this.latest!.controls.held;
  }

  private get isStill(): boolean {
    if (!this.online || this.isHeld) return this.isHeld;
    const { outcome } = this.latest!.status;
    return outcome === 'stabilised' ? this.viewer.picture.frame?.activable === 0 : outcome !== 'running';
  }

  private choose(tool: Tool): void {
    this.tool = tool;
    for (const button of this.tools) button.ariaPressed = String(button.dataset.tool === tool);
    if (tool !== 'inspect' && !this.isHeld) void this.send(() => ['hold']);
    else this.viewer.toEnd();
  }

  private receive(message: Message): void {
    const { viewer } = this;
    const { status, controls } = message;
    const isResumed = this.isHeld && !controls.held;
    this.latest = message;
    if (message.type === 'sync') {
      this.asked.key = '';
      viewer.load(message);
      this.setOnline(true);
      const { onGrid } = viewer.picture;
      for (const button of this.tools) button.hidden = button.dataset.tool === 'cells' && !onGrid;
      if (this.tool === 'cells' && !onGrid) this.choose('inspect');
      const example = onGrid ? 'cut 0,0 1,0' : `kill ${wordOf(viewer.picture.marks.shape.name(0))}`;
      byId<HTMLInputElement>('command').placeholder = `Any command: ${example}`;
      setText('elect', viewer.picture.marks.style.words.again);
    } else viewer.append(message.frames);
    if (isResumed) this.choose('inspect');
    const links = controls.links.map((link) => ({ ...link, text: linkWords(link, controls) }));
    this.overlay = { activable: controls.activable, links };
    const running = controls.held ? 'held' : status.legitimate ? 'legitimate' : 'running';
    viewer.say({ state: status.outcome === 'running' ? running : status.outcome, sentence: status.explanation });
    this.panel.show(message);
  }

  private setOnline(online: boolean): void {
    this.online = online;
    document.body.classList.toggle('offline', !online);
    for (const id of ['commands', 'actions', 'tools']) byId<HTMLFieldSetElement>(id).disabled = !online;
  }

  private rendered(): void {
    const { actions, viewer, latest } = this;
    const { selected, picture } = viewer;
    const index = selected ? picture.indexAt(selected) : NONE;
    const focused = document.activeElement;
    byId('actions').hidden = !selected;
    for (const button of actions)
      button.hidden = button.dataset.verb === 'add' ? index !== NONE || !picture.onGrid : index === NONE;
    if (actions.some((button) => button === focused && button.hidden)) byId('lattice').focus({ preventScroll: true });
    if (!latest) return;
    const edits = this.turnsEdges ? 'Click an edge to turn it.' : this.isHeld ? '' : 'Hold the daemon to edit.';
    const hint = this.tool === 'inspect' && !picture.canGrow ? 'Click a particle to look inside it.' : HINTS[this.tool];
    setText('hint', this.tool === 'cells' ? hint : `${hint} ${edits} Drag to pan; scroll or pinch to zoom.`);
    showNumbers(latest.status, picture.marks.style);
    if (!selected || index === NONE || !viewer.atEnd) return;
    const moment = this.isStill ? picture.frame!.serial : `after ${latest.status.recoveries.at(-1)?.atMs}`;
    void this.ask(selected, [selected, isDown(picture.state(index)), moment].join());
  }

  private async ask(name: Name, key: string): Promise<void> {
    const { asked } = this;
    if (asked.key === key) return;
    asked.key = key;
    const detail = await this.connection.particle(name).catch(() => null);
    if (asked.key !== key) return;
    asked.detail = detail;
    this.viewer.refresh();
  }

  /** Sends commands after all earlier ones, stops at the first that is refused, and says whether all were done. */
  private send(make: () => string[] | Promise<string[]>): Promise<boolean> {
    this.viewer.toEnd();
    const work = async (): Promise<string> => {
      const commands = await make();
      let done = 'nothing to change';
      for (const command of commands) done = await this.connection.command(command);
      const more = commands.length > COMMANDS_TOLD ? ` and ${commands.length - COMMANDS_TOLD} more` : '';
      return commands.length > 1 ? commands.slice(0, COMMANDS_TOLD).join(' · ') + more : done;
    };
    return (this.sending = this.sending.then(() => attempt(work)));
  }
}
