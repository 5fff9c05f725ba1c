import loadHighs from 'highs';
import type { Model } from '../../core/model/model';

export type Reference =
  { status: 'optimal'; objective: number } | { status: 'infeasible' | 'unbounded' | 'unknown' };

const highs = await loadHighs();
const { modelStatus, objectiveSense } = highs.constants;

/** An unbounded integer can keep a search going for ever. The limits count steps, so that a slow machine gives the same verdict. */
const MOST_NODES = 20_000;
const MOST_PIVOTS = 1_000_000;

/**
 * The right answer, from HiGHS on the whole model and none of the engine's code. HiGHS leaves
 * "infeasible or unbounded" open, so feasibility and boundedness are asked separately.
 */
export function solveWithHighs(model: Model): Reference {
  if (model.cost.length === 0) {
    const holds = model.rowLower.every((lower, row) => lower <= 0 && model.rowUpper[row] >= 0);
    return holds
      ? { status: 'optimal', objective: model.objectiveConstant }
      : { status: 'infeasible' };
  }
  const feasibility = run({ ...model, cost: model.cost.map(() => 0) });
  if (feasibility.status === modelStatus.infeasible) return { status: 'infeasible' };
  if (feasibility.status !== modelStatus.optimal) return { status: 'unknown' };

  const relaxation = run({ ...model, isInteger: model.isInteger.map(() => 0) });
  const isUnbounded =
    relaxation.status === modelStatus.unbounded ||
    relaxation.status === modelStatus.unboundedOrInfeasible;
  if (isUnbounded) return { status: 'unbounded' };

  const { status, objective } = run(model);
  return status === modelStatus.optimal ? { status: 'optimal', objective } : { status: 'unknown' };
}

/** HiGHS errs now and then, with its presolve and without, so both run and the better one counts. */
function run(model: Model) {
  const sign = model.sense === 'maximize' ? -1 : 1;
  const [plain, presolved] = ['off', 'on'].map((presolve) => runOnce(model, presolve));
  if (presolved.status !== modelStatus.optimal)
    return plain.status === modelStatus.unknown ? presolved : plain;
  const isPlainBetter =
    plain.status === modelStatus.optimal && sign * plain.objective < sign * presolved.objective;
  return isPlainBetter ? plain : presolved;
}

function runOnce(model: Model, presolve: string) {
  const shape = { numCols: model.cost.length, numRows: model.rowLower.length };
  const data = {
    ...shape,
    sense: objectiveSense[model.sense],
    offset: model.objectiveConstant,
    colCost: model.cost,
    colLower: model.columnLower.map((lower, column) =>
      model.isInteger[column] ? Math.ceil(lower) : lower,
    ),
    colUpper: model.columnUpper.map((upper, column) =>
      model.isInteger[column] ? Math.floor(upper) : upper,
    ),
    rowLower: model.rowLower,
    rowUpper: model.rowUpper,
    matrix: { format: 'csr' as const, ...shape, ...model.matrix },
    integrality: Int32Array.from(model.isInteger),
  };
  return highs.withModel(data, (solver) => {
    solver.options.set({
      output_flag: false,
      presolve,
      mip_rel_gap: 0,
      mip_abs_gap: 0,
      mip_feasibility_tolerance: 1e-8,
      mip_max_nodes: MOST_NODES,
      mip_heuristic_run_feasibility_jump: false,
      simplex_iteration_limit: MOST_PIVOTS,
    });
    solver.raw.run();
    return { status: solver.getModelStatus(), objective: solver.getObjectiveValue() };
  });
}
