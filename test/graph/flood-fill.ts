const STEPS = [
  [1, 0],
  [0, 1],
  [-1, 1],
  [-1, 0],
  [0, -1],
  [1, -1],
];

/** The connected parts of a set of cells, each as a set of `q,r`. */
function parts(cells) {
  const left = new Set(cells.map(String));
  const found = [];
  for (const first of left) {
    const part = new Set([first]);
    for (const cell of part) {
      left.delete(cell);
      const [q, r] = cell.split(',').map(Number);
      for (const [dq, dr] of STEPS) if (left.has(`${q + dq},${r + dr}`)) part.add(`${q + dq},${r + dr}`);
    }
    found.push(part);
  }
  return found;
}

/** Components and holes, found with no code from src. */
export function floodFill(cells) {
  const occupied = new Set(cells.map(String));
  const range = (axis) => {
    const values = cells.map((cell) => cell[axis]);
    const least = Math.min(...values) - 1;
    return Array.from({ length: Math.max(...values) + 2 - least }, (_, i) => least + i);
  };
  const box = range(0).flatMap((q) => range(1).map((r) => [q, r]));
  // The box has an empty border, and its first cell is on it.
  const [, ...holes] = parts(box.filter((cell) => !occupied.has(String(cell))));
  return { components: parts(cells), holes };
}
