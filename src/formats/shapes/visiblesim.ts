/** A VisibleSim world of Hexanodes or Catoms2D. The file does not name its robot, so its sizes must tell. */
import { InputError, quote } from '../../base/errors.js';
import type { Cell } from '../../graph/grid/cell.js';
import type { Configuration } from '../../graph/configuration.js';
import type { Note } from '../notes.js';
import { Particles } from './particles.js';
import { walkXml, type Element } from './xml.js';

type Position = [x: number, y: number, z: number];
type Lattice = 'Hexanodes' | 'Catoms2D';

const BLOCK_SIZES: Record<Lattice, string> = { Hexanodes: '50,50,12.5', Catoms2D: '1,5,1' };

/** Robots on square or cubic lattices, by their usual `blockSize`. Nothing else sets a flat world of them apart. */
const OTHER_ROBOTS = new Map([
  ['25,25,11', 'SmartBlocks'],
  ['25,25,12.5', 'Nodes2D'],
  ['40,40,41', 'BlinkyBlocks'],
  ['71,71,65', 'MultiRobots'],
  ['10,10,10', 'Catoms3D, Datoms, Okteen or Nodes'],
]);

export function parseVisibleSim(text: string, note: Note): Configuration {
  const world = new World(note);
  const open = walkXml(text, (element) => world.particles.at(element.line, () => world.read(element)));
  if (!world.hasBlockList) throw new InputError('this XML is not a VisibleSim world: it has no <blockList>');
  if (open.includes('blocklist')) throw new InputError('the file ends before </blockList>; it may have been cut short');
  return world.particles.configuration();
}

class World {
  readonly particles = new Particles((line) => `line ${line}`);
  hasBlockList = false;
  private lattice?: Lattice;
  /** One row of blocks has the same cells on both lattices. */
  private isRow = false;
  /** A `blocksLine` with no plane lies in that of the one before. */
  private plane = 0;

  constructor(private readonly note: Note) {}

  read(element: Element): void {
    const { attributes, ancestors } = element;
    const name = element.name.toLowerCase();
    if (name === 'world') this.openWorld(attributes.gridsize);
    else if (name === 'blocklist') this.openBlockList(attributes.blocksize);
    else if (name === 'obstacle') throw new InputError('<obstacle> is refused: this model has no obstacles');
    else if (ancestors.includes('blocklist')) this.readBlocks(element);
    else if (/^(blocks?(line|box)?|csg|mesh)$/.test(name) && !ancestors.some((outer) => outer.startsWith('target'))) {
      throw new InputError(`<${element.name}> lies outside <blockList>`);
    }
  }

  private openWorld(gridSize: string | undefined): void {
    if (this.lattice) throw new InputError('there is a second <world>');
    const [, depth, height] = positionOf('gridSize', gridSize);
    if (depth !== 1 && height !== 1) {
      throw new InputError(
        `gridSize ${quote(gridSize ?? '')} is a 3D world; only Hexanodes (W,H,1) and Catoms2D (W,1,H) can be read`,
      );
    }
    this.lattice = height === 1 ? 'Hexanodes' : 'Catoms2D';
    this.isRow = depth === height;
  }

  private openBlockList(blockSize = ''): void {
    if (!this.lattice) throw new InputError('<blockList> lies outside <world>');
    if (this.hasBlockList) throw new InputError('there is a second <blockList>');
    this.hasBlockList = true;
    const { lattice } = this;
    const usual = BLOCK_SIZES[lattice];
    const size = blockSize.split(',', 4).map(Number).join();
    if (blockSize === '') {
      this.note(
        `it has no blockSize to tell its robot by, and is read as ${lattice}; blockSize="${usual}" would say so`,
      );
    } else if (size !== usual && !(this.isRow && size === BLOCK_SIZES.Catoms2D)) {
      const robot = OTHER_ROBOTS.get(size);
      const cause = robot
        ? `is that of ${robot}, whose lattice is square or cubic and not triangular`
        : `is not that of ${lattice}, so the lattice may be square and not triangular`;
      throw new InputError(`blockSize ${quote(blockSize)} ${cause}; if these are ${lattice}, make it "${usual}"`);
    }
  }

  private readBlocks({ name, attributes, line }: Element): void {
    if (name.toLowerCase() === 'block') return this.place(line, positionOf('position', attributes.position));
    if (name.toLowerCase() !== 'blocksline') {
      throw new InputError(`<${name.slice(0, 60)}> cannot be read; give the blocks as <block> or <blocksLine>`);
    }
    const values = attributes.values ?? '';
    if (values === '' || /[^01]/.test(values)) throw new InputError(`values ${quote(values)} is not a row of 0 and 1`);
    const y = wholeNumber('line', attributes.line ?? '0');
    if (attributes.plane !== undefined) this.plane = wholeNumber('plane', attributes.plane);
    for (let x = 0; x < values.length; x++) if (values[x] === '1') this.place(line, [x, y, this.plane]);
  }

  private place(line: number, position: Position): void {
    const [x, y, z] = position;
    const flat = this.lattice === 'Hexanodes';
    if ((flat ? z : y) !== 0) {
      throw new InputError(`the block at ${position.join()} is off the ${this.lattice} plane, ${flat ? 'z' : 'y'} = 0`);
    }
    // Catoms2D shifts its odd rows half a cell to the right.
    const at: Cell = flat ? [x, y] : [x - Math.floor(z / 2), z];
    this.particles.add(line, { at });
  }
}

function positionOf(name: string, text: string | undefined): Position {
  if (text === undefined) throw new InputError(`the attribute ${name} is missing`);
  const parts = text.split(',', 4);
  if (parts.length === 2) {
    throw new InputError(
      `${name} ${quote(text)} has two numbers, as in the older form of Catoms2D and SmartBlocks worlds, which is not ` +
        'read; Catoms2D now has the gridSize W,1,H and positions x,0,z',
    );
  }
  if (parts.length !== 3) throw new InputError(`${name} ${quote(text)} is not three whole numbers, x,y,z`);
  const [x, y, z] = parts.map((part) => wholeNumber(name, part));
  return [x, y, z];
}

function wholeNumber(name: string, text: string): number {
  if (!/^[+-]?\d+(\.0*)?$/.test(text.trim())) throw new InputError(`${quote(text)} in ${name} is not a whole number`);
  return Number(text);
}
