import type { Columns } from '../../model/model';
import { type Cut, cutValue } from '../blocks/cut';

/** A core that breaks a cut goes this many times as far as it must to keep it. */
const OVERSHOOT = 3;
/** The core goes this share of the way to each better solution. */
const PULL = 0.1;

/**
 * A point well inside what the blocks accept, from which their feasibility cuts are chosen. It starts at the upper
 * bounds, as most variables of a master buy capacity, and steps back from each cut that it breaks (the relaxation
 * method of Agmon and Motzkin). It need not keep the master's own rows, and a poor core only makes cuts weaker.
 */
export class FeasibleCore {
  point: Float64Array;

  constructor(private readonly master: Columns) {
    const { columnLower, columnUpper } = master;
    this.point = columnUpper.map((upper, column) =>
      upper < Infinity ? upper : Math.max(0, columnLower[column]) + 1,
    );
  }

  approach(solution: Float64Array): void {
    this.point = this.point.map((value, column) => value + PULL * (solution[column] - value));
  }

  keep(cuts: readonly Cut[]): void {
    const { columnLower, columnUpper } = this.master;
    for (const cut of cuts) {
      const miss = cut.kind === 'feasibility' ? cutValue(cut, this.point) : 0;
      if (!(miss > 0)) continue;
      const point = this.point.slice();
      const { indices, values } = cut.slope;
      const rates = values.map((value, entry) =>
        point[indices[entry]] === (value < 0 ? columnUpper : columnLower)[indices[entry]]
          ? 0
          : value,
      );
      const step = (OVERSHOOT * miss) / rates.reduce((sum, rate) => sum + rate * rate, 0);
      if (!Number.isFinite(step)) continue;
      indices.forEach((column, entry) => {
        const value = point[column] - step * rates[entry];
        point[column] = Math.min(columnUpper[column], Math.max(columnLower[column], value));
      });
      this.point = point;
    }
  }
}
