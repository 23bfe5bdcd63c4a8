const REFRESH_MS = 100;

/** Replaces the progress line on a terminal, and does nothing elsewhere. */
export function drawProgress(text: string): void {
  if (!process.stderr.isTTY) return;
  // The cursor goes back to the start, so that a log line overwrites the progress and does not trail it.
  process.stderr.write(`\r${text.slice(0, (process.stderr.columns || 80) - 1)}\x1b[K\r`);
}

/** Keeps that line up to date. Returns a function that clears it. */
export function showProgress(line: () => string): () => void {
  if (!process.stderr.isTTY) return () => {};
  const timer = setInterval(() => drawProgress(line()), REFRESH_MS);
  return () => {
    clearInterval(timer);
    drawProgress('');
  };
}
