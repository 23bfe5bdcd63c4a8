import { defineConfig } from 'vitest/config';

/** These need more than Node (a browser, Docker, root, a registry or Slurm), so each has its own npm script. */
const outside = ['browser', 'compose', 'network', 'package', 'slurm'];

const project = (name: string, folder: string, without: string[]) => ({
  test: {
    name,
    include: [`${folder}/**/*.test.ts`],
    exclude: without.map((other) => `test/${other}/**`),
    testTimeout: 90_000,
    // Loading the source anew for each file would take a fifth of the time.
    isolate: false,
    // Node 20 reads these certificates at every start, and no test uses TLS.
    env: { NODE_EXTRA_CA_CERTS: '' },
  },
});

export default defineConfig({
  test: {
    maxWorkers: 2,
    projects: [
      project('unit', 'test', ['processes', ...outside]),
      // These start many processes, and take as long as the rest together.
      project('processes', 'test/processes', []),
      ...outside.map((name) => ({
        test: {
          name,
          include: [`test/${name}/**/*.test.ts`],
          // The others share one engine, or one set of namespaces.
          fileParallelism: name === 'browser' || name === 'package',
          testTimeout: 240_000,
          hookTimeout: 300_000,
        },
      })),
    ],
  },
});
