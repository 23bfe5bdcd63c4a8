import { expect } from 'vitest';
import { checkConfiguration } from '../../src/index.js';

export const downIn = (state) => state.particles.filter(({ status }) => status === 'down');
export const registersIn = (state) => state.particles.map(({ at, register }) => ({ at, register }));
export const endpointsIn = (state) => new Set(state.particles.map(({ endpoint }) => endpoint));

/** Waits for the verdict `elected`, checks it against the links in the same state, and gives that state. */
export async function elected(api, size) {
  const state = await api.reach('elected');
  expect(downIn(state)).toEqual([]);
  expect(checkConfiguration(state)).toMatchObject({ valid: true, size, sinks: [state.leader] });
  return state;
}
