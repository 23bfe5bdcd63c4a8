import { describe, expect, it } from 'vitest';
import { cells, fixture, KITE, refusal } from './support.js';

const ROWS = '0,0\n1,0\n0,1\n-1,2\n';
const parted = (delimiter) => ROWS.replaceAll(',', delimiter);

describe('a list of cells', () => {
  it.each([
    ['a header', fixture('kite.csv')],
    ['no header', ROWS],
    ['semicolons', `Q;R\n${parted(';')}`],
    ['tabs', `q\tr\n${parted('\t')}`],
    ['aligned spaces', '  q   r\n  0   0\n  1   0\n  0   1\n -1   2'],
    ['white space after commas', parted(', \t')],
    ['r before q', 'r,q\n0,0\n0,1\n1,0\n2,-1'],
    ['r before q in a comment', '# r q\n0 0\n0 1\n1 0\n2 -1'],
    ['a title above the header', `2025 shapes, "draft\nRun 3 of 12\nCells as q r\n*****\n\nq,r\n${ROWS}`],
    ['a title and no header', `Kite 2,\n${ROWS}`],
    ['blank rows and padding', `;;\nq;r;;\n;;\n \n${parted(';').replaceAll('\n', ';;\n\n')}`],
    ['an empty first column', `,q,r\n${ROWS.replace(/^(?=.)/gm, ',')}`],
    ['an empty column with a name', `q,"notes, if any",r\n${parted(',,')}`],
    ['comments', '# A kite\n0,0 # the corner\n#5,5\n1,0\n// the tail\n0,1\n-1,2\n####'],
    ['quoted fields', `"q","r"\n${ROWS.replace(/-?\d/g, '"$&"')}`],
    ['a sep= line', `sep=:\n${parted(':')}`],
    ['a Unicode minus and plus signs', '-0,+0\n+1,0\n0,1\n−1,2'],
    ['decimal points', ROWS.replace(/\d/g, '$&.0')],
    ['exponents', parted(' ').replace(/\d/g, '$&.000000e+00')],
    ['decimal commas below a header', `q;r\n${parted(';').replace(/\d/g, '$&,0')}`],
  ])('may have %s', (_, text) => expect(cells(text)).toBe(KITE));

  it.each([
    '0,x',
    'O,0',
    'a,b',
    '7',
    '0,',
    '0.0',
    '0 0',
    'NaN,0',
    'NaN;0',
    'cell 0 0',
    '(0,0)',
    '#N/A,0',
    '#REF!,#REF!',
  ])('never drops the first row %j as a title or a comment', (row) => {
    expect(refusal(`${row}\n1,0\n2,0`)).toMatch(/^f: line [12]: /);
    expect(refusal(`q,r\n${row}\n1,0\n2,0`)).toMatch(/^f: line [23]: /);
  });

  it.each([
    ['q,r\n0,0\n\n1,0\n0,0', 'line 5: the cell 0,0 is repeated; it is first at line 2'],
    ['0,0\n1.5,0', 'line 2: the cell 1.5,0 is fractional'],
    ['q;r\n0;0,5', 'line 2: the cell 0,0.5 is fractional'],
    ['1.000;0', 'line 1: q is "1.000", which may be a decimal or thousands'],
    ['q;r\n0;1,000', 'line 2: r is "1,000", which may be a decimal or thousands'],
    ['0,0;1,0', 'line 1: q is "0,0", which is not a whole number; write one cell a line'],
    ['q,r,colour\n0,0,\n1,0,red', 'line 3: column "colour" holds "red"'],
    ['0,0,0', 'line 1: column 3 holds "0"'],
    ['x,y\n0,0', 'line 1: "x,y" is not a cell'],
    ['Order r q\n0 1', 'line 1: "Order r q" is not a cell'],
    ['0,0\nq,r\n1,0', 'line 2: "q,r" is not a cell'],
    ['0,0\nThe end', 'line 2: "The end" is not a cell'],
    ['0,0\n0x10,0', 'line 2: q is "0x10", which is not a whole number'],
    ['0,-1000000001', 'line 1: the cell 0,-1000000001 is past the limit of 1,000,000,000'],
    ['q,r\n', 'it holds no particles'],
    ['', 'it holds no particles'],
  ])('refuses %j', (text, message) => expect(refusal(text)).toContain(`f: ${message}`));

  it('refuses a row of endless length', () => {
    expect(refusal('1,'.repeat(60_000))).toContain('line 1: the row is longer than the limit of 100,000');
  });

  it('may span the whole range of coordinates', () => {
    const corners = ['-1000000000,-1000000000', '1000000000,1000000000'];
    expect(cells(corners.join('\n'))).toBe(corners.join(' '));
  });
});
