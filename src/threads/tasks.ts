/** The work that is shared out. A task's result depends only on its job, so it is the same on any number of threads. */
import type { Program } from '../program/program.js';
import { examine, type Finding, type ShapeJob } from '../verify/check-shape.js';
import { attempt, type Attempt, type AttemptJob } from '../search/attempt.js';

/** For each task: its job, what it reports on the way, and its result. */
export interface Tasks {
  examine: { job: ShapeJob; note: number; result: Finding };
  attempt: { job: AttemptJob; note: Attempt; result: Attempt };
}

type Task<K extends keyof Tasks> = (
  program: Program,
  job: Tasks[K]['job'],
  report: (note: Tasks[K]['note']) => void,
) => Tasks[K]['result'];

export const TASKS: { [K in keyof Tasks]: Task<K> } = { examine, attempt };

export interface Crew {
  /** Gives the results in the order of the jobs, and ends early if it is interrupted. `hear` gets a job's notes. */
  perform<K extends keyof Tasks>(
    task: K,
    jobs: Iterable<Tasks[K]['job']>,
    hear: (note: Tasks[K]['note'], index: number) => void,
  ): AsyncIterable<Tasks[K]['result']> | Iterable<Tasks[K]['result']>;
}

/** Works on this thread, where nothing can interrupt it. */
export function alone(program: Program): Crew {
  return {
    *perform(task, jobs, hear) {
      let index = 0;
      for (const job of jobs) {
        yield TASKS[task](program, job, (note) => hear(note, index));
        index++;
      }
    },
  };
}
