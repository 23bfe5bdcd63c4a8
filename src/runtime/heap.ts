import { setFlagsFromString } from 'node:v8';

/**
 * Fits the garbage collector to a process that runs a swarm. Only our own programs call it, never the library.
 * Every actor's first snapshot lives long, from which V8 would conclude that all snapshots do and put them straight
 * into the old heap; under `atomic` it may do so with what a step leaves. That heap would also grow fourfold between
 * collections, and the young one too slowly.
 */
export function tuneHeap(): void {
  setFlagsFromString('--no-allocation-site-pretenuring');
  setFlagsFromString('--heap-growing-percent=30');
  setFlagsFromString('--semi-space-growth-factor=16');
}
