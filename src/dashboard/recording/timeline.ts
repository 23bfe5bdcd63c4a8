import type { Frame, Point, Row } from './frames.js';

export const MAX_FRAMES = 2000;

/**
 * A run's frames in bounded memory. When there are too many, neighbours are merged, evenly over the run and sparing
 * faults and verdicts. Points weigh little, so the plots stay fine when the pictures of a large swarm cannot.
 */
export class Timeline {
  points: Point[] = [];
  frames: Frame[] = [];
  /** The rows and cuts in all frames but the first. */
  private weight = 0;
  private limit: number;

  constructor(private readonly maxRows = 250_000) {
    this.limit = maxRows;
  }

  /** Takes up where another timeline has got to. */
  load({ points, frames }: Pick<Timeline, 'points' | 'frames'>): void {
    this.points = points;
    this.frames = frames;
    this.weight = weightOf(frames.slice(1));
  }

  readonly append = (frame: Frame): void => {
    if (this.frames.length > 0) this.weight += weightOf([frame]);
    this.frames.push(frame);
    this.points.push(pointOf(frame));
    if (this.points.length > MAX_FRAMES) {
      this.points = groups(this.points, MAX_FRAMES / 2).map((group) => group.at(-1)!);
    }
    if (this.frames.length > MAX_FRAMES || this.weight > this.limit) this.thin();
  };

  private thin(): void {
    let count = Math.min(this.frames.length, MAX_FRAMES);
    do {
      count = Math.floor(count / 2);
      this.frames = groups(this.frames, count).map(merge);
      this.weight = weightOf(this.frames.slice(1));
    } while (this.weight > 0.7 * this.maxRows && count > 1);
    // One frame may be over the limit by itself, and must not set off a thinning at every append.
    this.limit = Math.max(this.maxRows, 1.4 * this.weight);
  }
}

export function pointOf(frame: Frame): Point {
  const point: Point & Partial<Frame> = { ...frame };
  delete point.particles;
  delete point.cuts;
  return point;
}

function weightOf(frames: Frame[]): number {
  return frames.reduce((sum, { particles, cuts }) => sum + particles.length + (cuts?.length ?? 0), 0);
}

/** Splits into about `count` runs of equally many moves. The first point is alone, and recent landmarks end a run. */
function groups<P extends Point>(points: P[], count: number): P[][] {
  const isLandmark = ({ fault, verdict }: P, i: number): boolean =>
    fault !== undefined || (verdict !== undefined && !points[i - 1]?.verdict);
  const landmarks = points.filter(isLandmark);
  const spared = new Set(landmarks.slice(Math.max(0, landmarks.length - Math.floor(count / 2))));
  const [first] = points;
  const span = Math.max(1, (points.at(-1)!.moves - first.moves) / Math.max(1, count - spared.size));
  const part = ({ moves }: P): number => Math.ceil((moves - first.moves) / span);
  const result: P[][] = [];
  for (let start = 0, i = 0; i < points.length; i++) {
    const ends = i === 0 || i === points.length - 1 || spared.has(points[i]) || part(points[i]) < part(points[i + 1]);
    if (ends) result.push(points.slice(start, (start = i + 1)));
  }
  return result;
}

function merge(group: Frame[]): Frame {
  if (group.length === 1) return group[0];
  const rows = new Map<number, Row>();
  for (const { particles } of group) for (const row of particles) rows.set(row[0], row);
  return { ...group.at(-1)!, particles: [...rows.values()], cuts: group.findLast(({ cuts }) => cuts)?.cuts };
}
