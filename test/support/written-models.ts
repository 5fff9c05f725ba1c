import { GUROBI_HEADER } from './findings';
import { Random, times } from './random';

export const STYLES = [
  'gurobi',
  'gurobi without header',
  'pulp',
  'one term a line',
  'typed without spaces',
  'typed unevenly',
] as const;
export type Style = (typeof STYLES)[number];

/** Some are parts of others, so that both readings are often possible. */
const PLAIN_NAMES = ['x', 'y', 'z', 'x1', 'x2', 'cap', 'unit', 'shirt', 'flow[a,-1]', 'stock_2'];
const PULP_NAMES = ['run_08:00', 'run_09:00', 'p*q', 'x*2', 'new\u00A0york', 'to:cap'];
const SIGNED_NAMES = [
  't-shirt',
  'unit-1',
  'unit-2',
  'cap-red',
  'x-y',
  'A-B',
  'B-C',
  'a+b',
  'd+',
  'd-',
  'A->B',
  'on[1]-off',
  'day-1-2',
];
const ROW_NAMES = ['c#', '#', '#_need', 'demand-#', 'cap-#[0]'];
const WRITTEN_ROW_NAMES = [...ROW_NAMES, 'C#*_need', 'total\u00A0#', 'at:#'];

type Term = [coefficient: number, name: string];

/** A small model with awkward names as text, and what it means in the words of `describeModel`. */
export function writtenModel(style: Style, seed: number) {
  const random = new Random(seed);
  const isTyped = style.startsWith('typed');
  const pool = [
    ...PLAIN_NAMES,
    ...(isTyped ? [] : PULP_NAMES),
    ...(isTyped || style === 'pulp' ? [] : SIGNED_NAMES),
  ];
  const names = [...new Set(times(random.integer(2, 7), () => random.pick(pool)))];
  const termsOf = (chosen: string[]) =>
    chosen.map((name): Term => [random.pick([1, 1, -1, 2, -3, 0.5, 1e-3]), name]);
  const some = () => {
    const chosen = names.filter(() => random.chance(0.6));
    return chosen.length > 0 ? chosen : [random.pick(names)];
  };
  const rows = times(random.integer(1, 4), (row) => ({
    name: random.pick(isTyped ? ROW_NAMES : WRITTEN_ROW_NAMES).replace('#', String(row)),
    // Every variable is in the first row.
    terms: termsOf(row === 0 ? names : some()),
    side: random.integer(-5, 20),
  }));
  const objective = termsOf(some());
  const kinds = names.map(() => random.pick(['', '', '', 'Bounds', 'Generals', 'Binaries']));

  const gap = () =>
    style === 'typed without spaces' || (isTyped && random.chance(0.5)) ? '' : ' ';
  const sum = (terms: Term[]) =>
    terms
      .map(([coefficient, name], index) => {
        const sign = coefficient < 0 ? '-' : '+';
        const size = Math.abs(coefficient) === 1e-3 ? '1e-3' : String(Math.abs(coefficient));
        if (style === 'one term a line') return `\n${sign}${size} ${name}`;
        const space = gap();
        const wrap = !isTyped && random.chance(0.15) ? '\n  ' : '';
        const opening =
          index > 0 ? `${wrap}${space}${sign}${space}` : sign === '-' ? `-${space}` : '';
        return `${opening}${size === '1' ? '' : size + gap()}${name}`;
      })
      .join('');
  const section = (heading: string, entry: (name: string) => string) => [
    heading,
    ...names.filter((_, column) => kinds[column] === heading).map((name) => ` ${entry(name)}`),
  ];
  const text = [
    ...(style === 'gurobi' ? [GUROBI_HEADER] : style === 'pulp' ? ['\\* mix *\\'] : []),
    'Minimize',
    ` ${style.startsWith('gurobi') ? '' : 'obj:'}${gap()}${sum(objective)}`,
    'Subject To',
    ...rows.map(
      ({ name, terms, side }) => ` ${name}:${gap()}${sum(terms)}${gap()}>=${gap()}${side}`,
    ),
    ...section('Bounds', (name) => `${name}${gap()}<=${gap()}8`),
    ...section('Generals', String),
    ...section('Binaries', String),
    'End\n',
  ].join('\n');

  const inWords = (terms: Term[]) => terms.map((term) => term.join(' ')).join(' + ');
  const domains: Record<string, string> = {
    '': 'in [0, inf]',
    Bounds: 'in [0, 8]',
    Generals: 'integer in [0, inf]',
    Binaries: 'integer in [0, 1]',
  };
  const meaning = [
    `minimize ${inWords(objective)}`,
    ...rows.map(({ name, terms, side }) => `${name}: ${inWords(terms)} in [${side}, inf]`),
    ...names.map((name, column) => `${name} ${domains[kinds[column]]}`),
  ];
  return { text, meaning };
}
