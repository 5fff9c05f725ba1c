import { solveExactly } from './exact-solver';
import { ModelDraft, type Term } from './model-draft';
import { Random, times } from './random';
import type { Reference } from './reference';

export const KINDS = ['S1', 'S2', 'indicator', 'semi-continuous', 'semi-integer'] as const;

/** One of the linear models that a construct allows: other bounds, and perhaps one more row. */
interface Case {
  readonly bounds: [column: number, lower: number, upper: number][];
  readonly row?: ModelDraft['rows'][number];
}

/**
 * A small model with constructs, as LP text. Its optimum is the best among all their cases, each solved
 * exactly. Some variables lack a bound, and some are written with the other sign.
 */
export function constructModel(seed: number) {
  const random = new Random(seed);
  const draft = new ModelDraft();
  const sign = random.pick([1, -1]);
  draft.sense = sign > 0 ? 'minimize' : 'maximize';
  const columns = times(random.integer(4, 6), (at) => {
    const upper = random.pick([4, 7.5, 9, Infinity]);
    return draft.addColumn(`x${at}`, sign * random.integer(upper < Infinity ? -9 : 1, 6), 0, upper);
  });
  const rowOf = (name: string) => {
    const terms = random
      .shuffled(columns)
      .slice(0, 3)
      .map((column): Term => [column, random.pick([1, 1, 2, 0.5, -1])]);
    const [side, type] = [random.integer(1, 9), random.pick(['<', '>', '>', '='])];
    return {
      name,
      terms,
      lower: type === '<' ? -Infinity : side,
      upper: type === '>' ? Infinity : side,
    };
  };
  draft.rows.push(...times(random.integer(1, 2), (at) => rowOf(`r${at}`)));

  const kinds = [KINDS[seed % 5], ...times(random.integer(0, 2), () => random.pick([...KINDS]))];
  const sets: { order: number; members: number[] }[] = [];
  const indicators: { binary: number; value: number; row: ReturnType<typeof rowOf> }[] = [];
  const semis = new Map<number, number>();
  const choices = kinds.flatMap((kind, at): Case[][] => {
    if (kind === 'indicator') {
      const binary =
        indicators.at(0)?.binary ?? draft.addColumn('b', random.integer(-6, 6), 0, 1, true);
      const [value, row] = [random.integer(0, 1), rowOf(`if${at}`)];
      if (random.chance(0.2)) row.terms.push([binary, 2]);
      indicators.push({ binary, value, row });
      return [
        [{ bounds: [[binary, value, value]], row }, { bounds: [[binary, 1 - value, 1 - value]] }],
      ];
    }
    if (kind === 'S1' || kind === 'S2') {
      const [order, members] = [
        Number(kind[1]),
        random.shuffled([...draft.columns.keys()]).slice(0, 4),
      ];
      sets.push({ order, members });
      const othersThan = (first: number) =>
        members.filter((_, place) => place < first || place >= first + order);
      return [
        times(5 - order, (first) => ({
          bounds: othersThan(first).map((column) => [column, 0, 0]),
        })),
      ];
    }
    const [column, least] = [random.pick(columns), random.pick([1.5, 2, 3.5])];
    if (semis.has(column)) return [];
    semis.set(column, least);
    draft.columns[column].isInteger = kind === 'semi-integer';
    return [[{ bounds: [[column, 0, 0]] }, { bounds: [[column, least, Infinity]] }]];
  });

  const combinations = choices.reduce<Case[][]>(
    (all, cases) => all.flatMap((some) => cases.map((one) => [...some, one])),
    [[]],
  );
  const optima = combinations
    .map((cases) => solveExactly(draftOf(draft, cases)))
    .flatMap((one) => (one.status === 'optimal' ? [sign * one.objective] : []));
  const reference: Reference =
    optima.length > 0
      ? { status: 'optimal', objective: sign * Math.min(...optima) }
      : { status: 'infeasible' };

  const signs = draft.columns.map(({ name }) => (name !== 'b' && random.chance(0.25) ? -1 : 1));
  const written = draftOf(draft, [
    ...indicators.map(({ row }) => ({ bounds: [], row })),
    { bounds: [...semis].map(([column, least]) => [column, least, Infinity]) },
  ]);
  written.columns.forEach((column, at) => {
    if (signs[at] < 0)
      Object.assign(column, { cost: -column.cost, lower: -column.upper, upper: -column.lower });
  });
  for (const row of written.rows)
    row.terms = row.terms.map(([column, value]) => [column, signs[column] * value]);
  const nameOf = (column: number) => draft.columns[column].name;
  const sections = [
    ...['semi-continuous', ...[...semis.keys()].map((column) => ` ${nameOf(column)}`), 'sos'],
    // The weights give the order, and not the places in the line.
    ...sets.map(
      ({ order, members }) =>
        ` S${order}:: ${random.shuffled(members.map((column, place) => `${nameOf(column)}:${place - 1}`)).join(' ')}`,
    ),
  ];
  const text = indicators
    .reduce(
      (own, { row, value }) => own.replace(` ${row.name}:`, ` ${row.name}: b = ${value} ->`),
      written.toLp(),
    )
    .replace('end\n', `${sections.join('\n')}\nend\n`);

  /** Whether the values that `valueOf` gives are within one of the cases. */
  const allows = (valueOf: (name: string) => number) => {
    const values = draft.columns.map(({ name }, column) => signs[column] * valueOf(name));
    const isWithin = ({ lower, upper }: { lower: number; upper: number }, value: number) =>
      value > lower - 1e-5 && value < upper + 1e-5;
    return combinations.some((cases) => {
      const { columns: own, rows } = draftOf(draft, cases);
      return (
        own.every(
          (column, at) =>
            isWithin(column, values[at]) && (!column.isInteger || Number.isInteger(values[at])),
        ) &&
        rows.every((row) =>
          isWithin(
            row,
            row.terms.reduce((sum, [column, value]) => sum + value * values[column], 0),
          ),
        )
      );
    });
  };
  return { text, reference, kinds, allows };
}

function draftOf(draft: ModelDraft, cases: Case[]) {
  const copy = draft.copy();
  for (const { bounds, row } of cases) {
    if (row) copy.rows.push({ ...row });
    for (const [column, lower, upper] of bounds) {
      const own = copy.columns[column];
      [own.lower, own.upper] = [Math.max(own.lower, lower), Math.min(own.upper, upper)];
    }
  }
  return copy;
}
