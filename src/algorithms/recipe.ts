import { createRequire } from 'node:module';
import { resolve } from 'node:path';
import { builtIn, programOf } from './catalogue.js';
import type { Program, Source } from './program.js';

/** What another thread or process of ours needs to build the same program: its source, or a built-in name. */
export type Recipe = Source | string;

export function recipeOf({ source, name }: Program): Recipe {
  return source ?? name;
}

export function buildAlgorithm(recipe: Recipe): Program {
  if (typeof recipe === 'string') return builtIn(recipe)!;
  return programOf(recipe, ({ meta }) => createRequire(meta?.filename ?? resolve('algorithm.js')));
}
