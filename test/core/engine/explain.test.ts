import { expect, it } from 'vitest';
import { explain } from '../../../core/engine/explain/explain';
import type { Model } from '../../../core/model/model';
import { dot, lineTimes } from '../../../core/model/sparse-matrix';
import type { Conflict, Explanation } from '../../../core/run/events';
import { generate } from '../../support/families';
import { randomModel } from '../../support/random-models';
import { solveWithHighs } from '../../support/reference';
import { highs, lp, planModel } from '../../support/solve-here';

const MODELS = Number(process.env.RANDOM_MODELS ?? 400) / 2;

function explanationOf(model: Model, status: 'infeasible' | 'unbounded', secondsLeft = () => 4) {
  let last: Explanation = {};
  explain(status, planModel(model), highs, { secondsLeft }, (explanation) => (last = explanation));
  return last;
}

/** The status of the model with only these rows and bounds. */
function statusOf(model: Model, { rows, bounds }: Pick<Conflict, 'rows' | 'bounds'>) {
  const ofRows = (infinite: number) => (side: number, row: number) =>
    rows.includes(model.rowNames[row]) ? side : infinite;
  const ofColumns = (wanted: string, infinite: number) => (value: number, index: number) =>
    bounds.some(({ column, side }) => column === model.columnNames[index] && side === wanted)
      ? value
      : infinite;
  return solveWithHighs({
    ...model,
    cost: model.cost.map(() => 0),
    rowLower: model.rowLower.map(ofRows(-Infinity)),
    rowUpper: model.rowUpper.map(ofRows(Infinity)),
    columnLower: model.columnLower.map(ofColumns('lower', -Infinity)),
    columnUpper: model.columnUpper.map(ofColumns('upper', Infinity)),
  }).status;
}

it.each([
  ['min / x / st / a: x + y >= 5 / b: z >= 1 / c: y <= 1 / bounds / x <= 3', ['a', 'c'], ['x']],
  ['min / x / st / a: x >= 0 / bounds / 3 <= x <= 2', [], ['x']],
  ['min / x / st / a: x >= 0 / b: 0 x >= 5', ['b'], []],
  ['min / x / st / a: y >= 1 / b: 2 x = 3 / general / x', ['b'], []],
  // The relaxation needs both rows, but whole numbers cannot even meet the first.
  ['min / x / st / a: 2 x = 3 / b: x >= 2 / general / x', ['a'], []],
])('the conflict of "%s" is the rows %j and the bounds of %j', (text, rows, columns) => {
  expect(explanationOf(lp(text), 'infeasible').conflict).toMatchObject({
    rows,
    columns,
    minimal: true,
  });
});

it(
  `conflicts and directions are right on the infeasible and unbounded of ${MODELS} random models`,
  { timeout: 0 },
  () => {
    const counts = { infeasible: 0, unbounded: 0, minimal: 0 };
    for (let seed = 0; seed < MODELS; seed++) {
      const model = randomModel(seed).toModel();
      const { status } = solveWithHighs(model);
      if (status !== 'infeasible' && status !== 'unbounded') continue;
      counts[status]++;
      const started = performance.now();
      const { conflict, runaway } = explanationOf(
        model,
        status,
        () => 4 - (performance.now() - started) / 1000,
      );
      if (status === 'unbounded') {
        const direction = Float64Array.from(
          model.columnNames,
          (name) => runaway!.find(({ column }) => column === name)?.rate ?? 0,
        );
        const isAllowed = (lower: number, step: number, upper: number) =>
          (step < 1e-7 || upper === Infinity) && (step > -1e-7 || lower === -Infinity);
        expect(
          (model.sense === 'maximize' ? -1 : 1) * dot(model.cost, direction),
          `seed ${seed}`,
        ).toBeLessThan(0);
        expect(
          direction.every((step, column) =>
            isAllowed(model.columnLower[column], step, model.columnUpper[column]),
          ),
        ).toBe(true);
        expect(
          model.rowLower.every((lower, row) =>
            isAllowed(lower, lineTimes(model.matrix, row, direction), model.rowUpper[row]),
          ),
        ).toBe(true);
        continue;
      }
      const { rows, bounds, minimal } = conflict!;
      expect(statusOf(model, conflict!), `seed ${seed}`).not.toBe('optimal');
      if (!minimal) continue;
      counts.minimal++;
      const smaller = [
        ...rows.map((_, index) => ({ rows: rows.toSpliced(index, 1), bounds })),
        ...bounds.map((_, index) => ({ rows, bounds: bounds.toSpliced(index, 1) })),
      ];
      expect(
        smaller.map((rest) => statusOf(model, rest)),
        `seed ${seed}`,
      ).not.toContain('infeasible');
    }
    expect(Math.min(counts.minimal, counts.unbounded)).toBeGreaterThan(MODELS / 25);
    expect(counts.minimal).toBeGreaterThan(0.9 * counts.infeasible);
  },
);

it('gives the bounds of an integer as they are written', () => {
  const { conflict } = explanationOf(
    lp('min / x / st / x >= 0 / bounds / 0.2 <= x <= 0.8 / general / x'),
    'infeasible',
  );
  expect(conflict!.bounds.map(({ value }) => value)).toEqual([0.2, 0.8]);
});

it('names only the variables that have to run away', () => {
  const model = lp('min / - x + w / st / x - 2 v <= 1 / y + z >= 0 / bounds / y free / z free');
  expect(explanationOf(model, 'unbounded').runaway).toEqual([
    { column: 'x', rate: 1 },
    { column: 'v', rate: 0.5 },
  ]);
});

it('gives a true conflict that is not called minimal when the time runs out', () => {
  const draft = generate('facility 5 8 3 1');
  draft.addRow(
    'closed',
    -Infinity,
    [0, 1, 2, 3, 4].map((column) => [column, 1]),
    0,
  );
  const model = draft.toModel();
  const { conflict } = explanationOf(model, 'infeasible', () => 0);
  expect([
    conflict!.minimal,
    conflict!.rows.includes('closed'),
    statusOf(model, conflict!),
  ]).toEqual([false, true, 'infeasible']);
  expect(conflict!.rows.length).toBeLessThan(model.rowNames.length / 2);
});
