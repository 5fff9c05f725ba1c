import { describe, expect, it } from 'vitest';
import { CheckedLp, STRICT_ACCURACY } from '../../../core/engine/lp/checked-lp';
import { proveBound, proveInfeasible } from '../../../core/engine/lp/dual-proof';
import type { LpOptimum } from '../../../core/engine/lp/lp-answer';
import { Random, times } from '../../support/random';
import { highs, lp } from '../../support/solve-here';

describe('a bound from multipliers', () => {
  // The optimum is x = 4, z = 2, with the multipliers 3 and -1.
  const model = lp('min / 2 x + 3 z / st / need: x + z >= 6 / cap: x <= 4');

  it('is the optimum for the right ones', () => {
    expect(proveBound(model, Float64Array.of(3, -1))!.bound).toBeCloseTo(14, 12);
  });

  it('is never above the optimum, whatever they are', () => {
    const random = new Random(1);
    const bounds = times(
      2000,
      () => proveBound(model, Float64Array.of(random.between(-5, 9), random.between(-5, 5)))?.bound,
    );
    expect(bounds.filter((bound) => bound === undefined || bound > 14)).toEqual([]);
    expect(Math.max(...(bounds as number[]))).toBeGreaterThan(13.9);
  });

  it('does not overlook a tiny reduced cost on a variable with no bound', () => {
    const open = lp('min / x - 1e-8 z / st / x >= 1 / z - w <= 0');
    expect(proveBound(open, Float64Array.of(1, 0))).toBeUndefined();
  });

  it('proves infeasibility only from a true ray', () => {
    const rows = (most: number) => lp(`min / x / st / x + z >= 5 / x + z <= ${most}`);
    expect(proveInfeasible(rows(3), Float64Array.of(7, -7))!.bound).toBeCloseTo(2, 12);
    expect(proveInfeasible(rows(3), Float64Array.of(1, 0))).toBeUndefined();
    expect(proveInfeasible(rows(5), Float64Array.of(1, -1))).toBeUndefined();
  });
});

describe("refinement gets past HiGHS's tolerances", () => {
  const solve = (text: string) => {
    const program = new CheckedLp(highs, lp(text));
    const answer = program.solve(STRICT_ACCURACY) as LpOptimum;
    program.dispose();
    return answer;
  };

  it('on costs', () => {
    const { values, proof } = solve('min / 2e-9 a + 1e-9 b + 3e-9 c / st / a + b + c = 1e9');
    expect([...values]).toEqual([0, 1e9, 0]);
    expect(proof!.bound).toBeCloseTo(1, 12);
  });

  it('on rows', () => {
    const { objective, proof } = solve('min / 1e9 s / st / x + s >= 1.00000001 / bounds / x <= 1');
    expect(objective).toBeCloseTo(10, 6);
    expect(proof!.bound).toBeCloseTo(10, 4);
  });
});
