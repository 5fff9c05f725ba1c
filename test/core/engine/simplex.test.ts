import { afterEach, describe, expect, it, vi } from 'vitest';
import { ORDINARY_ACCURACY } from '../../../core/engine/lp/checked-lp';
import { Solver } from '../../../core/engine/lp/highs';
import { checkOptimum, checkRay } from '../../../core/engine/lp/lp-answer';
import { DualSimplex } from '../../../core/engine/lp/simplex/dual-simplex';
import { WarmLp } from '../../../core/engine/lp/warm-lp';
import { findViolation } from '../../../core/model/check-solution';
import type { Model } from '../../../core/model/model';
import { asMinimization } from '../../../core/prepare/minimization';
import { solveExactly } from '../../support/exact-solver';
import { ModelDraft, type Term } from '../../support/model-draft';
import { Random, times } from '../../support/random';
import { randomModel } from '../../support/random-models';
import { solveWithHighs } from '../../support/reference';
import { highs, lp } from '../../support/solve-here';

afterEach(() => vi.restoreAllMocks());

/** Small whole numbers make ties, and so degenerate pivots and dependent rows. */
function addRandomRow(draft: ModelDraft, random: Random, density: number) {
  const terms = [...draft.columns.keys()]
    .filter(() => random.chance(density))
    .map((column): Term => [column, random.pick([-2, -1, 1, 1, 1, 3])]);
  const middle = terms.reduce((sum, [, value]) => sum + value, 0);
  const [below, above] = [middle - random.integer(0, 2), middle + random.integer(0, 2)];
  const [lower, upper] = random.pick([
    [below, Infinity],
    [-Infinity, above],
    [below, above],
    [middle, middle],
  ]);
  draft.addRow(`r${draft.rows.length}`, lower, terms, upper);
}

/** What the simplex method says, with its values and its proof checked. */
function answerOf(simplex: DualSimplex, model: Model) {
  const status = simplex.solve();
  if (status === 'infeasible') return { status: checkRay(model, simplex.ray())?.status };
  if (status !== 'optimal') return { status };
  const values = new Float64Array(model.cost.length);
  simplex.tableau.writeColumnValues(values);
  expect(findViolation(model, values)).toBeUndefined();
  const { objective, proof } = checkOptimum(model, { values, multipliers: simplex.multipliers() });
  expect(proof!.bound).toBeCloseTo(objective, 7);
  return { status, objective: expect.closeTo(objective + model.objectiveConstant, 7) };
}

describe('our dual simplex method', () => {
  it('agrees with exact arithmetic while bounds, costs, rows and the basis change', () => {
    const seen = { optimal: 0, infeasible: 0 };
    for (let seed = 0; seed < 120; seed++) {
      const random = new Random(seed);
      const draft = new ModelDraft();
      const drawCost = (upper: number) =>
        random.pick([0, 1, random.integer(upper < Infinity ? -9 : 0, 9)]);
      times(random.integer(2, 24), (index) => {
        const upper = random.pick([1, 2, 5, Infinity]);
        draft.addColumn(`x${index}`, drawCost(upper), 0, upper);
      });
      const density = random.pick([0.15, 0.4, 0.9]);
      times(random.integer(0, 14), () => addRandomRow(draft, random, density));
      const simplex = new DualSimplex(draft.toModel());

      for (let change = 0; change < 8; change++) {
        let kept = [...draft.rows.keys()];
        const column = random.pick(draft.columns);
        random.pick([
          () => (column.lower = column.upper = random.integer(0, 2)),
          () => draft.columns.forEach((own) => (own.cost = drawCost(own.upper))),
          () => times(3, () => addRandomRow(draft, random, density)),
          () => {
            kept = kept.filter(() => random.chance(0.7));
            draft.rows.splice(0, Infinity, ...kept.map((row) => draft.rows[row]));
          },
          // Most often this is no basis at all.
          () => simplex.tableau.setPlaces(simplex.tableau.places.map(() => random.integer(-1, 1))),
        ])();
        const model = draft.toModel();
        simplex.tableau.setRows(model, kept);
        const exact = solveExactly(draft);
        expect(exact, `seed ${seed}, change ${change}`).toEqual(answerOf(simplex, model));
        seen[exact.status as keyof typeof seen]++;
      }
    }
    expect(Math.min(seen.optimal, seen.infeasible)).toBeGreaterThan(80);
  });

  it('finds a dual feasible start for free variables, and gives up only where there is none', () => {
    for (let seed = 0; seed < 150; seed++) {
      const drawn = asMinimization(randomModel(seed).toModel());
      const model = { ...drawn, isInteger: drawn.isInteger.map(() => 0) };
      const reference = solveWithHighs(model);
      const answer = answerOf(new DualSimplex(model), model);
      if (answer.status === 'failed') expect(reference.status, `seed ${seed}`).not.toBe('optimal');
      else expect(reference, `seed ${seed}`).toEqual(answer);
    }
  });

  it('probes a branch, and is then where it was', () => {
    // The optimum is x = 1.5, y = 1. With x <= 1 it costs 2 + 6, and with x >= 2 it costs 4 + 2.25.
    const model = lp('min / 2 x + 3 y / st / 2 x + y >= 4 / x + 2 y >= 3.5');
    const simplex = new DualSimplex(model);
    simplex.solve();
    expect(simplex.probe(0, 0, 1, Infinity, 10)).toBeCloseTo(8, 12);
    expect(simplex.probe(0, 2, Infinity, Infinity, 10)).toBeCloseTo(6.25, 12);
    const { pivots } = simplex;
    expect({ status: 'optimal', objective: 6 }).toEqual(answerOf(simplex, model));
    expect(simplex.pivots).toBe(pivots);
  });
});

describe('a warm LP', () => {
  const model = lp('min / 2 x + 3 y / st / 2 x + y >= 4 / x + 2 y >= 3.5');
  const solve = () => {
    const warm = new WarmLp(highs, model);
    const answer = warm.solve(ORDINARY_ACCURACY);
    warm.dispose();
    return answer;
  };

  it('needs no call into HiGHS', () => {
    const calls = vi.spyOn(Solver.prototype, 'solve');
    expect(solve()!.proof!.bound).toBeCloseTo(6, 12);
    expect(calls).not.toHaveBeenCalled();
  });

  it.each(['optimal', 'infeasible', 'failed'] as const)(
    'goes to HiGHS when our own method wrongly says %s',
    (status) => {
      const real = DualSimplex.prototype.solve;
      vi.spyOn(DualSimplex.prototype, 'solve').mockImplementation(function (this: DualSimplex) {
        real.call(this);
        this.tableau.basicValues[0] += 1;
        return status;
      });
      expect(solve()).toMatchObject({ status: 'optimal', objective: expect.closeTo(6, 9) });
    },
  );
});

describe('lazy rows', () => {
  /** Ten amounts with a given sum. Each costs its square, by the tangents at 0, 1, ..., 59, and is at most 50. */
  function squares(sum: number, leastCost: number) {
    const draft = new ModelDraft();
    const amounts = times(10, (index): Term => {
      const amount = draft.addColumn(`x${index}`, 0);
      const cost = draft.addColumn(`t${index}`, 1, leastCost);
      times(60, (at) => {
        const terms: Term[] = [
          [cost, 1],
          [amount, -2 * at],
        ];
        draft.addRow(`tangent${index}_${at}`, -at * at, terms, Infinity);
      });
      draft.addRow(`most${index}`, -Infinity, [[amount, 1]], 50);
      return [amount, 1];
    });
    draft.addRow('sum', sum, amounts, sum);
    return draft.toModel();
  }

  it.each([0, -Infinity])(
    'give the optimum of the whole LP, with costs of at least %d',
    (least) => {
      const calls = vi.spyOn(Solver.prototype, 'solve');
      const first = squares(0, least);
      let warm = new WarmLp(highs, first, {}, 'lazy');
      for (const amount of [7, 41, 3, 51, 50, 20]) {
        const { rowLower, rowUpper } = squares(10 * amount, least);
        warm.moveTo({ ...first, rowLower, rowUpper });
        const answer = warm.solve(ORDINARY_ACCURACY)!;
        expect(answer.status).toBe(amount > 50 ? 'infeasible' : 'optimal');
        if (answer.status === 'infeasible') continue;
        expect(findViolation({ ...first, rowLower, rowUpper }, answer.values)).toBeUndefined();
        expect(answer.proof!.bound).toBeCloseTo(10 * amount ** 2, 6);
        const rows = warm.unchecked!.tableau.matrix.byRow;
        if (least === 0) expect(rows.values.length).toBeLessThan(first.matrix.values.length);
        const places = warm.places!;
        warm = new WarmLp(highs, first, {}, 'lazy');
        warm.startFrom(places);
      }
      expect(calls).not.toHaveBeenCalled();
    },
  );
});
