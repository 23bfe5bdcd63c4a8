import { describe, expect, it } from 'vitest';
import { isMirrored, orient, ORIENTATIONS, rotationOf } from '../../src/graph/grid/orientation.js';
import { portOfSide, sideOfPort, sidesOfPorts } from '../../src/graph/orientation.js';
import { membersOf } from '../../src/particle/masks.js';

const SIX = [0, 1, 2, 3, 4, 5];
const ALL = [false, true].flatMap((mirrored) => SIX.map((rotation) => [rotation, mirrored]));

describe('orientations', () => {
  it('are numbered from 0 with no gap', () => {
    expect(ALL.map(([rotation, mirrored]) => orient(rotation, mirrored))).toEqual([...Array(ORIENTATIONS).keys()]);
  });

  it('put port 0 at the rotation, and go on anticlockwise, or clockwise if mirrored', () => {
    for (const [rotation, mirrored] of ALL) {
      const orientation = orient(rotation, mirrored);
      expect([rotationOf(orientation), isMirrored(orientation)]).toEqual([rotation, mirrored]);
      const directions = SIX.map((port) => sideOfPort(orientation, port));
      expect(directions).toEqual(SIX.map((port) => (rotation + (mirrored ? 5 : 1) * port) % 6));
      expect(directions.map((direction) => portOfSide(orientation, direction))).toEqual(SIX);
    }
  });

  it('turn a set of ports into the set of their directions', () => {
    for (let orientation = 0; orientation < ORIENTATIONS; orientation++) {
      for (let ports = 0; ports < 64; ports++) {
        const directions = sidesOfPorts(orientation, ports);
        const oneByOne = membersOf(ports).map((port) => sideOfPort(orientation, port));
        expect(membersOf(directions)).toEqual(oneByOne.sort());
      }
    }
  });
});
