import { describe, expect, it } from 'vitest';
import { loadScenario } from '../../src/formats/load.js';
import { parseConfiguration } from '../../src/formats/shape-file.js';
import { configurationFromObject } from '../../src/formats/shapes/json.js';
import { formatConfiguration, toConfigurationFile } from '../../src/graph/configuration.js';
import { MAX_PARTICLES } from '../../src/graph/shape.js';
import { givenByObject } from '../../src/scenario/options.js';
import { cells, complaint, entries, fixture, KITE, notes, refusal } from './support.js';

const kite = fixture('kite.json');
const second = (particle) => `{"particles": [\n{"at": [0,0]},\n${particle}\n]}`;

describe('a configuration file', () => {
  it('gives the links and ports of each particle', () => {
    const { out, rotation, mirrored } = parseConfiguration(kite, 'f');
    expect([...out]).toEqual([0b11, 0b100, 0, 0b100000]);
    expect([...rotation]).toEqual([2, -1, 0, -1]);
    expect([...mirrored]).toEqual([1, -1, 0, -1]);
  });

  it('reads back as it was saved', () => {
    expect(entries(formatConfiguration(parseConfiguration(kite, 'f')))).toEqual(JSON.parse(kite).particles);
  });

  it('has links only if some particle gives them, even towards an empty cell', () => {
    expect(parseConfiguration(second('{"at": [1,0]}'), 'f').out).toBeUndefined();
    expect([...parseConfiguration(second('{"at": [1,0], "out": []}'), 'f').out]).toEqual([0, 0]);
    expect([...parseConfiguration(second('{"at": [1,0], "out": [0]}'), 'f').out]).toEqual([0, 1]);
  });

  it('may be the state of a running swarm', () => {
    const live = {
      status: 'down',
      pid: null,
      endpoint: 'ws://localhost:1',
      cause: 'kill',
      register: {},
      machine: 'idle',
    };
    const state = { outcome: 'running', particles: [{ at: [3, 4], out: [1], ...live }], leader: null, format: 1 };
    expect(entries(JSON.stringify(state))).toEqual([{ at: [3, 4], out: [1] }]);
  });

  it.each([
    ['{"at": [0,0]}', 'the cell 0,0 is repeated; it is first at line 2, particle 1'],
    ['{"at": [0.5,0]}', 'the cell 0.5,0 is fractional'],
    ['{"at": [1e10,0]}', 'the cell 10000000000,0 is past the limit'],
    ['{"at": [1,0,0]}', '"at" must be two whole numbers, as in [0,0], not [1, 0, 0]'],
    ['{"at": ["one",0]}', '"at" must be two whole numbers'],
    ['{"out": []}', '"at" is missing'],
    ['{"at": [1,0], "out": [6]}', '"out" must be a list of different directions'],
    ['{"at": [1,0], "out": [1,1,0,0,0,0]}', '"out" must be a list of different directions'],
    ['{"at": [1,0], "rotation": -1}', '"rotation" must be a direction'],
    ['{"at": [1,0], "mirrored": "no"}', '"mirrored" must be true or false'],
    ['{"at": [1,0], "mirorred": true}', 'unknown key "mirorred"; did you mean "mirrored"?'],
    ['{"at": [1,0], "variables": [2]}', '"variables" must be an object'],
    ['[1,0]', 'a particle must be an object'],
  ])('names the line of the particle %s', (particle, message) => {
    expect(refusal(second(particle))).toContain(`f: line 3, particle 2: ${message}`);
  });

  it.each([
    ['line 2: format 2 is newer', '{"cells": [], "particles": [7],\n"format": 2}'],
    ['line 1: "format" must be the number 1, not 0', '{"format": 0}'],
    ['line 2: unknown key "particels"; did you mean "particles"?', '{\n"particels": []}'],
    ['"particles" is missing', '{"outcome": "elected"}'],
    ['it holds no particles', '{"particles": []}'],
    ['line 2: "algorithm" must be a name such as "erosion", not 7', '{\n"algorithm": 7}'],
    ['line 2: "algorithm" must be a name', '{\n"algorithm": ""}'],
    ['line 2: "algorithm" is missing', '{\n"fingerprint": "abc"}'],
    [
      'line 2: "fingerprint" must be the text that Gouda wrote, not "../a.js"',
      '{"algorithm": "a",\n"fingerprint": "../a.js"}',
    ],
    ['line 1: one entry holds more values than the limit', `{"particles": [[${'0,'.repeat(2_000_000)}0]]}`],
    ['line 3: the key "at" is repeated', second('{"at": [1,0], "\\u0061t": [2,0]}')],
    ['line 4: this is not valid JSON: value expected at "]}"', second('{"at": [1,0]},')],
    ['line 5: this is not valid JSON: close bracket expected at the end of the file', kite.slice(0, -3)],
    ['line 7: this is not valid JSON: end of file expected', kite + kite],
    ['line 1: the JSON is nested deeper than the limit of 64', '['.repeat(100_000)],
    ['there are more particles than the limit of 2,000,000', `{"particles": [${'0,'.repeat(MAX_PARTICLES)}0]}`],
  ])('is refused with: %s', (message, text) => expect(refusal(text)).toContain(`f: ${message}`));
});

describe("a configuration of another algorithm's variables", () => {
  it('reads back as it was saved', () => {
    const variables = { height: 2, state: 'idle', parent: null, seen: [true, false, false, false, false, true] };
    const particles = [{ at: [0, 0] }, { at: [1, 0], variables }, { at: [2, 0] }];
    const file = { format: 1, algorithm: 'mine', fingerprint: '12e345abcdef', particles };
    expect(JSON.parse(formatConfiguration(parseConfiguration(JSON.stringify(file), 'f')))).toEqual(file);
    expect(toConfigurationFile(configurationFromObject(file))).toEqual(file);
  });

  it.each([
    [{ color: 1 }, 'particle 1,0: unknown variable "color"; did you mean "colour"?'],
    [{ colour: 70 }, 'particle 1,0: colour cannot be 70'],
    [{ colour: [1] }, 'particle 1,0: colour cannot be a list'],
  ])('is refused with the cell that has %j', (variables, message) => {
    const shape = { algorithm: 'colouring', particles: [{ at: [0, 0] }, { at: [1, 0], variables }] };
    expect(complaint(() => loadScenario(givenByObject({ shape })))).toContain(message);
  });
});

describe('a JSON list of cells', () => {
  it.each([
    ['[[0,0], [1,0], [0,1], [-1,2]]', []],
    ['[\n [0,0,0], [1.0,0,-1], [0,1,-1], [-1,2,-1]]', []],
    ['[{"at":[0,0]}, {"at":[1,0]}, {"at":[0,1]}, {"at":[-1,2]}]', []],
    [
      '[{"id":7,"q":0,"r":0}, {"r":0,"q":1}, {"q":0,"r":1,"s":-1}, {"q":-1,"r":2}]',
      ['f: key "id" is passed over; only q and r are read'],
    ],
  ])('may be %j', (text, told) => expect([cells(text), notes(text)]).toEqual([KITE, told]));

  it.each([
    ['[1,0,1]', 'q + r + s is 2'],
    ['[1]', 'a cell must be axial coordinates'],
    ['[1,2,3,4]', 'a cell must be axial coordinates'],
    ['[1,"0.5"]', 'a cell must be axial coordinates'],
    ['{"x":1,"y":0}', 'a cell must be axial coordinates'],
  ])('refuses the item %s', (item, message) => {
    expect(refusal(`[[0,0],\n${item}]`)).toContain(`f: line 2, particle 2: ${message}`);
  });
});

describe('a configuration that is already parsed', () => {
  it('gives what its text gives', () => {
    expect(toConfigurationFile(configurationFromObject(JSON.parse(kite)))).toEqual(JSON.parse(kite));
  });

  it('is refused by the number of the particle, even if it is circular', () => {
    const at = [];
    at.push(at, at);
    const particles = [{ at: [0, 0] }, { at }];
    expect(complaint(() => configurationFromObject({ particles }))).toMatch(/^particle 2: "at" must be/);
  });
});
