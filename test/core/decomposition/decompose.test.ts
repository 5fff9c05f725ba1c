import { expect, it } from 'vitest';
import { decompose, type Part } from '../../../core/decomposition/decompose';
import { groupBlocks } from '../../../core/decomposition/group-blocks';
import { lp } from '../../support/solve-here';

const model = lp(
  'min / x + a + b + c + d + e / st / own: x <= 1 / r1: a + c + x >= 1 / r2: b - x >= 0 / r3: d + c >= 1 / empty: 0 b >= 0 / general / x',
);
const named = ({ columns, rows }: Part) =>
  [
    ...[...columns].map((column) => model.columnNames[column]),
    ...[...rows].map((row) => model.rowNames[row]),
  ].join(' ');
const { master, blocks } = decompose(model);

it('splits the continuous variables into the blocks that rows hold together', () => {
  expect(named(master)).toBe('x own empty');
  expect(blocks.map(named)).toEqual(['a c d r1 r3', 'b r2', 'e']);
});

it('groups small blocks, and leaves large ones alone', () => {
  expect(groupBlocks(blocks, 3).map(named)).toEqual(['a c d r1 r3', 'b e r2']);
});
