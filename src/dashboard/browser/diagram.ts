import { formatCount, formatDuration, plural } from '../../base/quantities.js';
import { formatName, type Name, type Naming } from '../../graph/name.js';
import type { Result } from '../../swarm/result.js';
import type { Exchange } from '../recording/frames.js';
import { byId, makeSvg, option, setText } from './dom.js';
import { byParticle, sequenceOf, type MessageSequence } from './message-sequence.js';

const LANE = 38;
const TOP = 46;
const LISTED = 300;
const OWN = -1;

function staleReads(exchanges: Exchange[]): number {
  return exchanges.reduce((sum, { reads }) => sum + reads.filter((read) => read[2]).length, 0);
}

/** The messages of one particle, with time from left to right. */
export class Diagram {
  private readonly groups: Map<string, Exchange[]>;
  private readonly chooser = byId<HTMLSelectElement>('reader');
  private readonly lastStep: number;
  private readonly names = new Map<string, Name>();
  private shown = '';
  private staleXs: number[] = [];
  private nextStale = 0;

  /** It starts with the particle that made the most stale reads. */
  constructor(
    exchanges: Exchange[],
    private readonly result: Result,
    private readonly naming: Naming,
    choose: (at: Name) => void,
  ) {
    this.groups = byParticle(exchanges);
    this.lastStep = exchanges.at(-1)?.to[1] ?? 0;
    const ranked = [...this.groups].map(([name, own]) => ({ name, stale: staleReads(own), count: own.length }));
    ranked.sort((a, b) => b.stale - a.stale || b.count - a.count);
    for (const { name } of ranked.slice(0, LISTED)) this.list(name);
    this.chooser.onchange = () => choose(this.nameOf(this.chooser.value));
    byId('next-stale').onclick = () => {
      const view = byId('chart-window');
      view.scrollTo({ left: this.staleXs[this.nextStale++ % this.staleXs.length] - view.clientWidth / 2 });
    };
    byId('messages').hidden = ranked.length === 0;
    if (ranked.length > 0) this.show(this.nameOf(ranked[0].name));
  }

  show(at: Name): void {
    const name = formatName(at);
    if (name === this.shown) return;
    this.shown = name;
    this.names.set(name, at);
    if (![...this.chooser.options].some(({ value }) => value === name)) this.list(name);
    this.chooser.value = name;
    const sequence = sequenceOf(this.groups, at, this.naming);
    this.draw(at, sequence);
    this.nextStale = byId('chart-window').scrollLeft = 0;
    byId<HTMLButtonElement>('next-stale').disabled = this.staleXs.length === 0;

    const own = sequence.activations.map(({ exchange }) => exchange).filter(({ kind }) => kind !== 'set');
    const until = this.lastStep < this.result.activations ? ` up to step ${formatCount(this.lastStep)}` : '';
    const counts = `${plural(own.length, 'activation')} of ${name}${until}, with ${plural(staleReads(own), 'stale read')}`;
    const scale =
      this.result.runtime === 'atomic'
        ? 'The atomic runtime sends no messages: its reads take no time, so none is stale.'
        : 'Events are in order from left to right, not to scale.';
    setText('diagram-note', `${sequence.shortened ? 'The first ' : ''}${counts}. ${scale}`);
  }

  /** Every particle on the list has been shown, or has an exchange. */
  private nameOf(text: string): Name {
    return this.names.get(text) ?? this.groups.get(text)![0].at;
  }

  private list(name: string): void {
    const stale = staleReads(this.groups.get(name) ?? []);
    this.chooser.append(option(stale > 0 ? `${name} (${stale} stale)` : name, name));
  }

  private draw(at: Name, { activations, writes, columns }: MessageSequence): void {
    const used = new Set([...writes, ...activations.flatMap(({ trips }) => trips)].map(({ side }) => side));
    const { words } = this.naming.sidesOf(at);
    const sides = [...words.keys()];
    // From the top, on the grid: the neighbours to the north, the particle itself, and those to the south.
    const order = [...sides.splice(0, sides.length / 2).reverse(), OWN, ...sides];
    const lanes = order.filter((side) => side === OWN || used.has(side));
    const pitch = Math.min(30, Math.max(13, (byId('chart-window').clientWidth - 120) / columns));
    const x = (column: number): number => 16 + column * pitch;
    const y = (side: number): number => TOP + lanes.indexOf(side) * LANE;
    const height = TOP + (lanes.length - 1) * LANE + 26;
    const line = (kind: string, x1: number, y1: number, x2: number | string, y2: number): Element =>
      makeSvg('line', kind, { x1, y1, x2, y2 });
    const mark = ({ kind }: Exchange, cx: number, cy: number): Element =>
      kind === 'set' || kind === 'abandoned'
        ? makeSvg('path', kind, { d: `M${cx} ${cy}${kind === 'set' ? 'm0-6 6 6-6 6-6-6z' : 'm-4-4 8 8m0-8-8 8'}` })
        : makeSvg('circle', kind, { cx, cy, r: kind === 'moved' ? 5 : 4 });

    const back = lanes.map((lane) => line(lane === OWN ? 'lane own' : 'lane', 0, y(lane), '100%', y(lane)));
    const front = writes.map(({ exchange, side, column }) => mark(exchange, x(column), y(side)));
    this.staleXs = [];
    let free = 0;
    for (const { exchange, from, to, trips } of activations) {
      front.push(mark(exchange, x(to), y(OWN)));
      if (exchange.kind === 'set') continue;
      const left = x(from) - 4;
      back.push(makeSvg('rect', 'span', { x: left, y: 0, width: x(to) + 4 - left, height, rx: 6 }));
      if (left >= free && exchange.kind !== 'abandoned') {
        const time = this.result.runtime === 'atomic' ? '' : ` · ${formatDuration(exchange.from[0])}`;
        const label = `step ${formatCount(exchange.to[1])}${time}`;
        back.push(makeSvg('text', '', { x: left + 5, y: 15 }, label));
        free = left + 6 * label.length;
      }
      for (const { side, stale, asked, served, answered } of trips) {
        const [x1, y1, x2, y2] = [x(served), y(side), x(answered), y(OWN)];
        const [layer, also] = stale ? [front, ' stale'] : [back, ''];
        const turn = (Math.atan2(y2 - y1, x2 - x1) * 180) / Math.PI;
        back.push(line('ask', x(asked), y2, x1, y1));
        layer.push(line(`reply${also}`, x1, y1, x2, y2));
        layer.push(
          makeSvg('path', `head${also}`, { d: 'M0 0l-8-3v6z', transform: `translate(${x2} ${y2}) rotate(${turn})` }),
        );
        if (stale) front.push(makeSvg('text', 'stale', { x: x1, y: y1 + (y1 < y2 ? -8 : 17) }, 'stale'));
        if (stale) this.staleXs.push(x1);
      }
    }
    const labels = lanes.map((lane) => {
      const other = lane === OWN ? at : this.naming.across(at, lane);
      const name =
        lane === OWN || typeof other === 'string' ? formatName(other) : `${words[lane]} ${formatName(other)}`;
      return makeSvg('text', lane === OWN ? 'own' : '', { x: 0, y: y(lane) + 4 }, name);
    });
    const fill = (id: string, width: number, parts: Element[]): void => {
      byId(id).setAttribute('width', String(width));
      byId(id).setAttribute('height', String(height));
      byId(id).replaceChildren(...parts);
    };
    fill('lanes', 8 + 7 * Math.max(...labels.map(({ textContent }) => textContent.length)), labels);
    fill('chart', x(columns) + 40, [...back, ...front]);
  }
}
