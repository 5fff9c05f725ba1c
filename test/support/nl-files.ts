import { Random, times } from './random';

/** A letter is a key, a bigint a whole number, and [word] a name. */
type NlRecord = (string | bigint | number | [string])[];

export interface NlDraft {
  /** Lines 2 to 10 of the header. */
  readonly counts: number[][];
  readonly records: NlRecord[];
}

/** In the binary forms, each character is a byte. */
export function writeNl({ counts, records }: NlDraft, form: 'text' | 'little' | 'big' = 'text') {
  const lines = counts.with(4, [0, 0, { text: 0, little: 1, big: 2 }[form], 1]);
  const header = `${form === 'text' ? 'g' : 'b'}3 1 1 0\t# test\n${lines.map((line) => ` ${line.join(' ')}\n`).join('')}`;
  if (form === 'text')
    return (
      header +
      records.map((record) => `${record.join(' ').replace(/^([A-Za-z]) /, '$1')}\n`).join('')
    );
  const bytesOf = (array: Int32Array | Float64Array) =>
    (form === 'big' ? Buffer.from(array.buffer).reverse() : Buffer.from(array.buffer)).toString(
      'latin1',
    );
  const field = (item: NlRecord[number]) => {
    if (typeof item === 'number') return bytesOf(Float64Array.of(item));
    if (typeof item === 'bigint') return bytesOf(Int32Array.of(Number(item)));
    return Array.isArray(item) ? bytesOf(Int32Array.of(item[0].length)) + item[0] : item;
  };
  return header + records.flat().map(field).join('');
}

/** A linear model in which rows have expressions, as well as linear parts. Its numbers are exact in binary. */
export function randomNl(seed: number): NlDraft {
  const random = new Random(seed);
  const [columns, rows, defined] = [
    random.integer(1, 5),
    random.integer(1, 4),
    random.integer(0, 2),
  ];
  const number = () => random.integer(-12, 12) / 4;
  const tree = (variables: number, depth = 0): NlRecord[] => {
    const below = () => tree(variables, depth + 1);
    return random.pick<() => NlRecord[]>(
      [
        (): NlRecord[] => [['n', number()]],
        (): NlRecord[] => [['v', BigInt(random.integer(0, variables - 1))]],
        (): NlRecord[] => [['o', random.pick([0n, 1n])], ...below(), ...below()],
        (): NlRecord[] => [['o', 16n], ...below()],
        (): NlRecord[] => [['o', 2n], ...random.shuffled([[['n', number()]], below()]).flat()],
        (): NlRecord[] => [['o', 3n], ...below(), ['n', 4]],
        (): NlRecord[] => [['o', 54n], [3n], ...times(3, below).flat()],
      ].slice(0, depth < 3 ? undefined : 2),
    )();
  };
  const side = (): NlRecord =>
    random.pick([['0', -3.5, 9], ['1', number()], ['2', number()], ['3'], ['4', number()]]);
  const terms = () => times(columns, (column) => [BigInt(column), number()]);
  const all = BigInt(columns);
  return {
    counts: [
      [columns, rows, 1, 0, 0],
      [rows, 1],
      [0, 0],
      [columns, columns, columns],
      [],
      [0, 0, 0, 0, 0],
      [rows * columns, columns],
      [0, 0],
      [defined, 0, 0, 0, 0],
    ],
    records: [
      ['S', 4n, all, ['benders']],
      ...times(columns, (column) => [BigInt(column), random.integer(0, 2)]),
      ...times(defined, (at) => [
        ['V', BigInt(columns + at), all, 0n],
        ...terms(),
        ...tree(columns + at),
      ]).flat(),
      ...times(rows, (row) => [['C', BigInt(row)], ...tree(columns + defined)]).flat(),
      ['O', 0n, BigInt(random.integer(0, 1))],
      ...tree(columns + defined),
      ['x', all],
      ...terms(),
      ['r'],
      ...times(rows, side),
      ['b'],
      ...times(columns, side),
      ['k', all - 1n],
      ...times(columns - 1, (column) => [BigInt(rows * (column + 1))]),
      ...times(rows, (row) => [['J', BigInt(row), all], ...terms()]).flat(),
      ['G', 0n, all],
      ...terms(),
    ],
  };
}

/**
 * min 3 cap + 2 a + 2 b + 1, with a + cap >= 2 and b + cap >= 5. So cap = 2 and b = 3, at 13,
 * and the duals are 1 and 2. The variables are a, b and cap.
 */
export const SMALL_NL = `g3 1 1 0
 3 2 1 0 0
 0 0
 0 0
 0 0 0
 0 0 0 1
 0 0 0 0 0
 4 3
 0 0
 0 0 0 0 0
${'C0/n0/C1/n0/O0 0/n1/r/2 2/2 5/b/2 0/2 0/2 0/k2/1/2/J0 2/0 1/2 1/J1 2/1 1/2 1/G0 3/0 2/1 2/2 3'.replaceAll('/', '\n')}
`;

export function smallNlWith(...changes: [from: string, to: string][]) {
  const lines = (text: string) => text.replaceAll('/', '\n');
  return changes.reduce((text, [from, to]) => {
    if (!text.includes(lines(from))) throw new Error(`There is no ${from}.`);
    return text.replace(lines(from), lines(to));
  }, SMALL_NL);
}
