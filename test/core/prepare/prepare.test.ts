import { expect, it } from 'vitest';
import { lineOf } from '../../../core/model/sparse-matrix';
import { prepareModel } from '../../../core/prepare/prepare';
import { findRisks } from '../../../core/prepare/risks';
import { solveExactly } from '../../support/exact-solver';
import { generate } from '../../support/families';
import { ModelDraft, type Term } from '../../support/model-draft';
import { lp } from '../../support/solve-here';
import { realisticModel } from '../../support/realistic-models';

it('a big-M is cut down to a bound that only other rows imply', () => {
  const { problem } = prepareModel(
    lp('min / y + x / st / x - 1e9 y <= 0 / x - z <= 8 / z <= 40 / binary / y'),
  );
  expect(problem.matrix.values[1]).toBeCloseTo(-48, 10);
  expect(findRisks(problem)).toEqual([]);
});

it('tame numbers are left as they are', () => {
  expect(prepareModel(generate('power 3 2 3 1').toModel()).scale).toBeUndefined();
});

it('mixed units are scaled away, and integers keep theirs', () => {
  const model = lp(
    'min / y + 1e-6 a + 1000 b / st / a - 1e9 b = 6e7 / a - 2e8 y <= 0 / binary / y',
  );
  const { problem, scale } = prepareModel(model);
  expect(findRisks(model).map(({ kind }) => kind)).toEqual(['wide-row', 'big-m', 'wide-costs']);
  expect(findRisks(problem)).toEqual([]);
  expect(scale!.columnUnits[0]).toBe(1);
});

it('preparing keeps the exact optimum of models as people write them', () => {
  let changed = 0;
  for (let seed = 0; seed < 300; seed++) {
    const { draft } = realisticModel(seed);
    const model = draft.toModel();
    const { problem } = prepareModel(model);
    if (problem.matrix !== model.matrix) changed++;
    const prepared = new ModelDraft();
    prepared.objectiveConstant = problem.objectiveConstant;
    problem.columnNames.forEach((name, column) =>
      prepared.addColumn(
        name,
        problem.cost[column],
        problem.columnLower[column],
        problem.columnUpper[column],
        problem.isInteger[column] === 1,
      ),
    );
    problem.rowNames.forEach((name, row) => {
      const { indices, values } = lineOf(problem.matrix, row);
      const terms = Array.from(indices, (column, entry): Term => [column, values[entry]]);
      // Scaled numbers are no longer short decimals, so rows that fit exactly get their last digits' worth of room.
      const room = (side: number) => (Number.isFinite(side) ? 1e-15 * Math.abs(side) + 1e-13 : 0);
      const [lower, upper] = [problem.rowLower[row], problem.rowUpper[row]];
      prepared.addRow(name, lower - room(lower), terms, upper + room(upper));
    });
    const [before, after] = [solveExactly(draft), solveExactly(prepared)];
    expect(after.status, `seed ${seed}`).toBe(before.status);
    if (before.status !== 'optimal' || after.status !== 'optimal') continue;
    const objective = draft.sense === 'maximize' ? -after.objective : after.objective;
    expect(Math.abs(objective - before.objective), `seed ${seed}`).toBeLessThan(
      1e-5 * (1 + Math.abs(objective)),
    );
  }
  expect(changed).toBeGreaterThan(150);
});
