import { boxOf, type Point } from './points.js';

const GAP = 1.5;

/** Width over height, as near as the drawings allow. */
const ASPECT = 3;

/** Moves the drawings into rows, from the top left corner at 0,0. */
export function sideBySide(drawings: readonly Point[][]): Point[][] {
  const boxes = drawings.map(boxOf);
  const area = boxes.reduce((sum, { width, height }) => sum + (width + GAP) * (height + GAP), 0);
  const rowWidth = boxes.reduce((widest, { width }) => Math.max(widest, width), Math.sqrt(area * ASPECT));
  let [left, top, rowHeight] = [0, 0, 0];
  return boxes.map((box, index) => {
    if (left + box.width > rowWidth) [left, top, rowHeight] = [0, top + rowHeight + GAP, 0];
    const moved = drawings[index].map(({ x, y }) => ({ x: x - box.x + left, y: y - box.y + top }));
    left += box.width + GAP;
    rowHeight = Math.max(rowHeight, box.height);
    return moved;
  });
}
