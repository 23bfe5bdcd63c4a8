import type { Program } from '../program/program.js';

/** Work that is shared out. Its result depends only on its job, so it is the same on any number of threads. */
export type Task<Job, Note, Result> = (program: Program, job: Job, report: (note: Note) => void) => Result;

export interface Pool<Job, Note, Result> {
  /** Gives the results in the order of the jobs, and ends early if it is interrupted. `hear` gets a job's notes. */
  perform(jobs: Iterable<Job>, hear: (note: Note, index: number) => void): AsyncIterable<Result> | Iterable<Result>;
}

/** Works on this thread, where nothing can interrupt it. */
export function alone<Job, Note, Result>(program: Program, task: Task<Job, Note, Result>): Pool<Job, Note, Result> {
  return {
    *perform(jobs, hear) {
      let index = 0;
      for (const job of jobs) {
        yield task(program, job, (note) => hear(note, index));
        index++;
      }
    },
  };
}
