import { afterEach, describe, expect, it, vi } from 'vitest';
import { decompose } from '../../../core/decomposition/decompose';
import { extractBlocks } from '../../../core/engine/blocks/block-data';
import { Subproblem } from '../../../core/engine/blocks/subproblem';
import { Solver } from '../../../core/engine/lp/highs';
import { DualSimplex } from '../../../core/engine/lp/simplex/dual-simplex';
import { highs, lp } from '../../support/solve-here';

/** The answer of the only block, with each cut as [kind, constant, ...slope]. */
function ask(text: string, point: number[], isDirection = false) {
  const model = lp(text);
  const { master, blocks } = decompose(model);
  const subproblem = new Subproblem(highs, extractBlocks(model, master.columns, blocks)[0], 0);
  const { status, value, cuts } = subproblem.evaluate({
    point: Float64Array.from(point),
    isDirection,
    wantsSolution: false,
  });
  subproblem.dispose();
  return {
    status,
    value,
    cuts: cuts.map(({ kind, constant, slope }) => [kind, constant, ...slope.values]),
  };
}

const SHORT_OF_CAPACITY =
  'min / 10 y + x + z / st / cap: x + z - 8 y <= 0 / dem: x + z >= 5 / binary / y';

afterEach(() => vi.restoreAllMocks());

describe('an optimality cut', () => {
  it("counts the duals of the variables' bounds", () => {
    const answer = ask(
      'min / 4 y + x + 5 s / st / d: x + s + 3 y >= 6 / bounds / x <= 2 / binary / y',
      [0],
    );
    expect(answer).toEqual({ status: 'optimal', value: 22, cuts: [['optimality', 22, -15]] });
  });

  it('gets its slope from the reduced cost where a row has become a bound', () => {
    const answer = ask(
      'min / y + x + 5 s / st / d: x + s >= 6 / cap: 2 x - 8 y <= 0 / binary / y',
      [1],
    );
    expect(answer).toEqual({ status: 'optimal', value: 14, cuts: [['optimality', 30, -16]] });
  });

  it('along a direction has the rate at which the cost grows there', () => {
    const answer = ask('min / -y + 3 x + 4 z / st / c: x + z - 2 y >= -7 / general / y', [1], true);
    expect(answer).toEqual({ status: 'optimal', value: 6, cuts: [['optimality', -21, 6]] });
  });

  it.each([0.5, 2, -1])(
    'stays true when both solvers give duals that are %d times the right ones',
    (factor) => {
      const spoil = (duals: Float64Array) => duals.map((dual) => dual * factor);
      const { multipliers } = DualSimplex.prototype;
      vi.spyOn(DualSimplex.prototype, 'multipliers').mockImplementation(function (
        this: DualSimplex,
      ) {
        return spoil(multipliers.call(this));
      });
      const solution = Solver.prototype.solution;
      vi.spyOn(Solver.prototype, 'solution').mockImplementation(function (this: Solver) {
        const found = solution.call(this);
        return { ...found, rowDuals: spoil(found.rowDuals), columnDuals: spoil(found.columnDuals) };
      });
      const { cuts } = ask(SHORT_OF_CAPACITY, [1]);
      expect(cuts).toHaveLength(1);
      // The block costs 5 wherever it is feasible, which is from y = 5/8 on.
      const [, constant, slope = 0] = cuts[0] as [string, number, number?];
      for (const y of [5 / 8, 1]) expect(constant + slope * y).toBeLessThanOrEqual(5);
    },
  );
});

describe('a feasibility cut', () => {
  const EIGHT_Y_AT_LEAST_FIVE = { status: 'infeasible', cuts: [['feasibility', 5, -8]] };

  it('comes from the dual ray', () =>
    expect(ask(SHORT_OF_CAPACITY, [0])).toMatchObject(EIGHT_Y_AT_LEAST_FIVE));

  it.each([undefined, Float64Array.of(1, -1)])('comes from slacks where the ray is %j', (ray) => {
    vi.spyOn(DualSimplex.prototype, 'ray').mockReturnValue(ray ?? new Float64Array(2));
    const asked = vi.spyOn(Solver.prototype, 'dualRay').mockReturnValue(ray);
    expect(ask(SHORT_OF_CAPACITY, [0])).toMatchObject(EIGHT_Y_AT_LEAST_FIVE);
    expect(asked).toHaveBeenCalled();
  });

  it('comes from crossed bounds, for which HiGHS has no ray', () => {
    expect(
      ask('min / 10 y + x / st / cap: x - 8 y <= 0 / dem: x >= 5 / binary / y', [0]),
    ).toMatchObject(EIGHT_Y_AT_LEAST_FIVE);
  });
});
