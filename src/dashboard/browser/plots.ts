import uPlot from 'uplot';
import type { Series } from '../../figure/style.js';
import { formatCount } from '../../base/quantities.js';
import type { Point } from '../recording/frames.js';
import { byId, make } from './dom.js';
import { faultLabels } from './fault-labels.js';
import { inks, type Ink } from './theme.js';

const HEIGHT = 96;
const FONT_PIXELS = 11;
const WHOLE_STEPS = Array.from({ length: 30 }, (_, i) => [1, 2, 5][i % 3] * 10 ** Math.floor(i / 3));

function brief(value: number): string {
  const [size, unit] = value >= 1e6 ? [1e6, 'M'] : value >= 1e4 ? [1e3, 'k'] : [1, ''];
  return `${formatCount(value / size)}${unit}`;
}

interface Plot {
  key: Series['key'];
  plot: uPlot;
  value: HTMLElement;
  sizer: ResizeObserver;
}

/** An algorithm's counts by step. A click or a drag on any of them goes to that step. */
export class Plots {
  private points: Point[] = [];
  /** The step to mark, if the viewer is not at the end. */
  private step: number | null = null;
  private plots: Plot[] = [];

  constructor(private readonly seek: (step: number) => void) {}

  /** Starts afresh with a plot for each series. */
  load(series: readonly Series[]): void {
    for (const { plot, sizer } of this.plots) {
      sizer.disconnect();
      plot.destroy();
    }
    byId('plots').replaceChildren();
    this.plots = series.map((one) => this.add(one));
  }

  show(points: Point[], now: Point, atEnd: boolean): void {
    this.points = points;
    this.step = atEnd ? null : now.step;
    const steps = points.map(({ step }) => step);
    for (const { key, plot, value } of this.plots) {
      value.textContent = formatCount(now[key] ?? 0);
      plot.setData([steps, points.map((point) => point[key])]);
    }
  }

  private add({ key, title, ink }: Series): Plot {
    const value = make('b');
    value.id = key;
    const figure = byId('plots').appendChild(make('figure', make('figcaption', title, value)));
    const axis: uPlot.Axis = {
      stroke: () => inks.muted,
      font: `${FONT_PIXELS}px ${getComputedStyle(figure).fontFamily}`,
      ticks: { show: false },
      incrs: WHOLE_STEPS,
      gap: 3,
    };
    const options: uPlot.Options = {
      width: figure.clientWidth,
      height: HEIGHT,
      padding: [14, 14, 0, 0],
      legend: { show: false },
      cursor: { show: false },
      scales: {
        x: { time: false, range: (_, min, max) => [min, Math.max(max, min + 1)] },
        y: { range: (_, __, max) => [0, Math.max(max, 2)] },
      },
      axes: [
        {
          ...axis,
          size: 22,
          gap: 7,
          space: 64,
          grid: { show: false },
          values: (_, steps) => steps.map((step, i) => (i === 0 ? 'step ' : '') + brief(step)),
        },
        {
          ...axis,
          size: 38,
          space: 14,
          grid: { stroke: () => inks.line, width: 1 },
          values: (_, all) => all.map(brief),
        },
      ],
      series: [
        {},
        {
          stroke: () => inks[ink],
          fill: () => inks[ink].replace('rgb(', 'rgba(').replace(')', ', 0.14)'),
          width: 1.5,
          points: { show: false },
          paths: uPlot.paths.stepped!({ align: 1 }),
        },
      ],
      hooks: { draw: [(plot) => this.mark(plot)] },
    };
    const plot = new uPlot(options, [[], []], figure);
    const sizer = new ResizeObserver(() => plot.setSize({ width: figure.clientWidth, height: HEIGHT }));
    sizer.observe(figure);
    plot.over.onclick = (event) => this.seek(plot.posToVal(event.offsetX, 'x'));
    plot.over.onmousemove = (event) => event.buttons === 1 && this.seek(plot.posToVal(event.offsetX, 'x'));
    return { key, plot, value, sizer };
  }

  /** Draws a line at each fault, with its name, and one at the step that is shown. */
  private mark(plot: uPlot): void {
    const { ctx: pen, bbox } = plot;
    const ratio = devicePixelRatio;
    const rule = (step: number, ink: Ink, dashes: number[]): number => {
      const x = plot.valToPos(step, 'x', true);
      pen.strokeStyle = inks[ink];
      pen.setLineDash(dashes);
      pen.stroke(new Path2D(`M${x} ${bbox.top - 2 * ratio}V${bbox.top + bbox.height}`));
      return x;
    };
    pen.save();
    pen.lineWidth = ratio;
    pen.font = `${(FONT_PIXELS - 1) * ratio}px sans-serif`;
    pen.fillStyle = inks.muted;
    pen.textAlign = 'left';
    pen.textBaseline = 'bottom';
    const faults = this.points.flatMap(({ step, fault }) =>
      fault === undefined ? [] : { name: fault, x: rule(step, 'muted', [3 * ratio, 3 * ratio]) },
    );
    for (const { text, left } of faultLabels(faults, pen.canvas.width, (words) => pen.measureText(words).width)) {
      pen.fillText(text, left, bbox.top - 3 * ratio);
    }
    pen.lineWidth = 1.5 * ratio;
    if (this.step !== null) rule(this.step, 'text', []);
    pen.restore();
  }
}
