import { createReadStream } from 'node:fs';
import { InputError } from '../base/errors.js';
import { whyUnreadable } from '../base/text-file.js';

/** The header may hold a whole graph, and a configuration. */
const MAX_LINE_CHARACTERS = 2 ** 28;

export interface TraceLine {
  text: string;
  number: number;
  /** False for a last line with no line break after it. */
  whole: boolean;
}

/** A file's lines, a few at a time. */
export async function* traceLines(path: string): AsyncGenerator<TraceLine[]> {
  let rest = '';
  let number = 0;
  const line = (text: string, whole: boolean): TraceLine => {
    const plain = number === 0 ? text.replace(/^\uFEFF/, '') : text;
    return { text: plain.endsWith('\r') ? plain.slice(0, -1) : plain, number: ++number, whole };
  };
  try {
    for await (const chunk of createReadStream(path, 'utf8') as AsyncIterable<string>) {
      const texts = chunk.split('\n');
      texts[0] = rest + texts[0];
      rest = texts.pop()!;
      if (rest.length > MAX_LINE_CHARACTERS) throw new Error(`line ${number + 1} is over the limit of 256 MiB`);
      yield texts.map((text) => line(text, true));
    }
  } catch (error) {
    throw new InputError(`${path}: ${whyUnreadable(error)}`);
  }
  if (rest !== '') yield [line(rest, false)];
}
