export interface Line {
  /** Counted from 1. */
  number: number;
  text: string;
}

/** The lines that are not blank, one at a time, so that a large file is never held twice. */
export function* linesOf(text: string): Generator<Line> {
  for (let start = 0, number = 1; start < text.length; start++, number++) {
    if (text[start] === '\n') continue;
    const end = text.indexOf('\n', start);
    const line = text.slice(start, end < 0 ? undefined : end);
    if (line.trim() !== '') yield { number, text: line };
    start += line.length;
  }
}

export function lineAt(text: string, offset: number): number {
  let number = 1;
  for (let i = 0; i < offset; i++) if (text[i] === '\n') number++;
  return number;
}

export function isComment(line: string): boolean {
  return /^\s*("?#|\/\/)/.test(line);
}
