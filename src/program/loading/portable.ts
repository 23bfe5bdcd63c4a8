import { createRequire } from 'node:module';
import { resolve } from 'node:path';
import { builtIn, programOf } from '../catalogue.js';
import type { Program, Source } from '../program.js';

/** What another thread or process of ours needs to build the same program: its source, or a built-in name. */
export type Portable = Source | string;

export function toPortable({ source, name }: Program): Portable {
  return source ?? name;
}

export function fromPortable(portable: Portable): Program {
  if (typeof portable === 'string') return builtIn(portable)!;
  return programOf(portable, ({ meta }) => createRequire(meta?.filename ?? resolve('algorithm.js')));
}
