const REFRESH_MS = 100;

/** Keeps one line up to date on a terminal, and does nothing elsewhere. Returns a function that clears it. */
export function showProgress(line: () => string): () => void {
  if (!process.stderr.isTTY) return () => {};
  // The cursor goes back to the start, so that a log line overwrites the progress and does not trail it.
  const draw = (text: string): boolean =>
    process.stderr.write(`\r${text.slice(0, (process.stderr.columns || 80) - 1)}\x1b[K\r`);
  const timer = setInterval(() => draw(line()), REFRESH_MS);
  return () => {
    clearInterval(timer);
    draw('');
  };
}
