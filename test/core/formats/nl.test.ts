import { describe, expect, it } from 'vitest';
import { readSource } from '../../../core/formats/read-model';
import { randomNl, SMALL_NL, smallNlWith, writeNl } from '../../support/nl-files';
import { findingsOf, projectOf, splitOf } from '../../support/projects';
import { solve } from '../../support/solve-folder';

const NAMES = { 'm.col': 'a\r\nb\r\ncap[new york]\r\n', 'm.row': 'ra\nrb\ncost\n' };
const read = (content: string | Uint8Array) => readSource({ name: 'm.nl', content });
const messagesOf = async (text: string) =>
  (await projectOf({ 'm.nl': text, ...NAMES })).files[0].diagnostics
    .map(({ code, message }) => `${code}: ${message}`)
    .join('\n');

describe('an .nl file', () => {
  it("has its names from the files beside it, or else AMPL's own", async () => {
    const { model } = (await projectOf({ 'm.nl': SMALL_NL, ...NAMES })).reading;
    expect([...model.columnNames, ...model.rowNames]).toEqual([
      'a',
      'b',
      'cap[new york]',
      'ra',
      'rb',
    ]);
    const stale = await projectOf({ 'm.nl': SMALL_NL, 'm.col': 'x\ny\n' });
    expect(findingsOf(stale)).toEqual(['m.nl unused-names:']);
    expect(findingsOf(await projectOf({ 'm.nl': SMALL_NL, 'm.col': 'x\ny\nx\n' }))).toEqual([
      'm.nl unused-names:',
    ]);
    expect(stale.reading.model.columnNames[2]).toBe('_svar[3]');
  });

  it('takes its partition from the suffix benders', async () => {
    const folder = { 'm.nl': smallNlWith(['C0', 'S0 2 benders/0 7/1 3/C0']), ...NAMES };
    expect(splitOf(await projectOf(folder))).toBe('cap[new york] | a | b');
    expect(await solve(folder)).toMatchObject({
      objective: expect.closeTo(13),
      partition: 'suffix',
    });
  });

  it.each([
    [' 0 0 0', ' 1 1 0 0 0', [0, 1, 1], [Infinity, 1, Infinity]],
    [' 2 3 1', ' 0 0 1 0 1', [1, 0, 1], [Infinity, Infinity, Infinity]],
    [' 2 0 0', ' 0 0 0 1 0', [0, 1, 0], [Infinity, Infinity, Infinity]],
  ])('tells the types by position: %s, %s', (nonlinear, discrete, flags, upper) => {
    const { model } = read(
      smallNlWith([' 0 0 0/ 0 0 0 1/ 0 0 0 0 0', `${nonlinear}/ 0 0 0 1/${discrete}`]),
    );
    expect([[...model.isInteger], [...model.columnUpper]]).toEqual([flags, upper]);
  });

  it('has the sets of the suffixes sosno and ref', async () => {
    const withSet = (number: number, order: string) => ({
      'm.nl': smallNlWith(
        ['C0', `S0 3 sosno/0 ${number}/1 ${number}/2 ${number}/S4 3 ref/${order}/C0`],
        ['b/2 0/2 0/2 0', 'b/0 0 9/0 0 9/0 0 9'],
      ),
    });
    // cap alone costs 16, and a with b 15. Only beside b can cap be at its best.
    expect((await solve(withSet(1, '0 1/1 2/2 3'))).objective).toBeCloseTo(16);
    expect((await solve(withSet(-1, '0 2/1 1/2 3'))).objective).toBeCloseTo(15);
    expect((await solve(withSet(-1, '0 1/1 2/2 3'))).objective).toBeCloseTo(13);
  });

  it.each([
    ['C1/n0', 'C1/o2/v0/v1', /^nonlinear-term: The row "rb" is nonlinear: it holds a product/],
    ['C1/n0', 'C1/o3/n1/v1', /^nonlinear-term: .* a division by a variable/],
    ['O0 0/n1', 'O0 0/o44/v0', /^nonlinear-term: The objective "cost" is nonlinear: it holds exp/],
    ['2 5', '5 1 1', /^nonlinear-term: The row "rb" is a complementarity/],
    ['C0', 'L0/n1/C0', /^nonlinear-term: .*logical/],
    ['C1/n0', 'C1/o3/v1/n0', /^number-too-large/],
    ['C1/n0', `C1/${'o16/'.repeat(2000)}n0`, /^limit-exceeded/],
    ['2 5', '2 5,5', /^invalid-number: "5,5"/],
    ['2 5', '0 5 4', /^invalid-bound/],
    ['J1 2/1 1', 'J1 2/3 1', /^invalid-number: 3 is out of range for a variable/],
    ['J1', 'J0', /^duplicate-entry/],
    [' 3 2 1', ' 3000000000 2 1', /^wrong-field-count: The header's counts/],
    ['C0', 'S0 1 benders/0 -1/C0', /^invalid-partition: The suffix benders of "a" is -1/],
  ])('is refused with %j changed, case %#', async (from, to, message) => {
    expect(await messagesOf(smallNlWith([from, to]))).toMatch(message);
  });

  it.each(['text', 'little'] as const)('is refused wherever its %s form is cut short', (form) => {
    const text = writeNl(randomNl(3), form);
    // The last number of a text may lose digits, and still be one.
    const lengths = form === 'text' ? text.lastIndexOf(' ') + 1 : text.length;
    for (let length = 0; length < lengths; length++)
      expect(
        read(Buffer.from(text.slice(0, length), 'latin1')).diagnostics[0]?.severity,
        `${length}`,
      ).toBe('error');
  });
});
