import { describe, expect, it } from 'vitest';
import { findFamilies } from '../../../core/model/families';
import { asRunLengths, fromRunLengths } from '../../../core/model/run-lengths';

/** Each family's label, with the indices of each of its members. */
function familiesOf(names: string) {
  return Object.fromEntries(
    findFamilies(names.split(' ')).map(({ label, members, indices }) => [
      label,
      members.map((_, at) => indices.map(({ labels, codes }) => labels[codes[at]]).join('|')),
    ]),
  );
}

describe('families', () => {
  it.each([
    ['gas_0_17 gas_1_18', { 'gas_*_*': ['0|17', '1|18'] }],
    ['flow(a,b,17) flow(b,c,2)', { 'flow(*,*,*)': ['a|b|17', 'b|c|2'] }],
    ['x[3,t] x[4,u]', { 'x[*,*]': ['3|t', '4|u'] }],
    ['x[1][2] x[3][4]', { 'x[*][*]': ['1|2', '3|4'] }],
    ["x_('a',_1) x_('b',_2)", { "x_('*',_*)": ['a|1', 'b|2'] }],
    ['c_e_bal(New_York_1)_ c_e_bal(Boston_2)_', { 'c_e_bal(*_*)_': ['New_York|1', 'Boston|2'] }],
    ['f[(a,b),1:4] f[(c,d),5:8]', { 'f[(*,*),*]': ['a|b|1:4', 'c|d|5:8'] }],
    ['y(a)@1 y(b)@2', { 'y(*)@*': ['a|1', 'b|2'] }],
    ['h2_level_7 h2_level_8 co2_cap', { 'h2_level_*': ['7', '8'], co2_cap: [''] }],
    ['gas_1 wind_1 gas_2 gas_1_1', { 'gas_*': ['1', '2'], wind_1: [''], gas_1_1: [''] }],
    ['x( y) z()', { 'x(': [''], 'y)': [''], 'z()': [''] }],
  ])('groups %s', (names, expected) => expect(familiesOf(names)).toEqual(expected));

  it('orders numbers by value, and words as the model does', () => {
    const [{ indices }] = findFamilies(['x(north,10)', 'x(east,9)', 'x(west,-1)']);
    expect(indices.map(({ labels }) => labels)).toEqual([
      ['north', 'east', 'west'],
      ['-1', '9', '10'],
    ]);
  });
});

it('gives values back from their run lengths, and never more than asked for', () => {
  expect(asRunLengths([0, 0, 2, 1, 1, 1])).toEqual([0, 2, 2, 1, 1, 3]);
  expect([...fromRunLengths([0, 2, 2, 1, 1, 3], 6)]).toEqual([0, 0, 2, 1, 1, 1]);
  expect([...fromRunLengths([7, 1e15], 2)]).toEqual([7, 7]);
});
