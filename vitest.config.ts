import { defineConfig } from 'vitest/config';

/** These need more than Node (a browser, Docker, root, a registry or Slurm), so each has its own npm script. */
const outside = ['browser', 'compose', 'network', 'package', 'slurm'];

export default defineConfig({
  test: {
    maxWorkers: 2,
    projects: [
      {
        test: {
          name: 'unit',
          include: ['test/**/*.test.ts'],
          exclude: outside.map((name) => `test/${name}/**`),
          testTimeout: 90_000,
          // Loading the source anew for each file would take a fifth of the time.
          isolate: false,
        },
      },
      ...outside.map((name) => ({
        test: {
          name,
          include: [`test/${name}/**/*.test.ts`],
          fileParallelism: false,
          testTimeout: 240_000,
          hookTimeout: 300_000,
        },
      })),
    ],
  },
});
