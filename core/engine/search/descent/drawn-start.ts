import { tidyValues } from '../../../model/tidy-values';
import { prepareModel } from '../../../prepare/prepare';
import { unscaledValues } from '../../../prepare/scaling';
import { DualSimplex } from '../../lp/simplex/dual-simplex';
import type { Search } from '../search';

/** An LP with about this many rows takes as long as a few rounds of cuts. */
const MOST_ROWS = 1200;
const MOST_SCENARIOS = 30;
const LARGEST_SHARE = 0.1;

/**
 * The first stage that is best for a few drawn scenarios, from one LP with all of them written out. Cuts
 * can take hundreds of rounds to come as near. It is only a start, so nothing is checked but the master's rows.
 */
export function findDrawnStart({
  plan,
  master,
}: Pick<Search, 'plan' | 'master'>): Float64Array | undefined {
  const { scenarios, drawScenarios, decomposition, scale } = plan;
  if (scenarios === undefined || drawScenarios === undefined) return undefined;
  const { firstStage, secondStage } = scenarios.model;
  const size = Math.floor(
    Math.min(MOST_SCENARIOS, MOST_ROWS / secondStage.rows.length, LARGEST_SHARE * scenarios.count),
  );
  const { columns } = decomposition.master;
  const isSmall = size > 0 && firstStage.rows.length <= MOST_ROWS;
  if (!isSmall || columns.some((column) => column >= firstStage.columns.length)) return undefined;

  const drawn = prepareModel(drawScenarios(size));
  const simplex = new DualSimplex(drawn.problem);
  if (simplex.solve() !== 'optimal') return undefined;
  const values = new Float64Array(drawn.problem.cost.length);
  simplex.tableau.writeColumnValues(values);
  const own = unscaledValues(values, drawn.scale);
  const point = tidyValues(
    Float64Array.from(columns, (column) => own[column] / (scale?.columnUnits[column] ?? 1)),
    master,
  );
  return master.findBrokenRow(point) === undefined ? point : undefined;
}
