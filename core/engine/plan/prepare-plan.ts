import type { Model } from '../../model/model';
import type { SparseMatrix } from '../../model/sparse-matrix';
import { padded } from '../../model/submodel';
import { findImpliedBounds, withImpliedIntegerBounds } from '../../prepare/implied-bounds';
import { asMinimization } from '../../prepare/minimization';
import { withNoiseRelaxed } from '../../prepare/noise';
import { withRoundedSidesWidened } from '../../prepare/rounded-sides';
import { type PreparedModel, prepareModel } from '../../prepare/prepare';
import { findRisks, type Risk } from '../../prepare/risks';
import { findScale, type Scale } from '../../prepare/scaling';
import type { Plan } from './plan';

/** A plan with its model prepared for solving. */
export interface PreparedPlan extends Plan, PreparedModel {
  /** The sizes in `judged` that are still a risk after tightening and scaling, */
  readonly risks: readonly Risk[];
  /** and those that were one only before. */
  readonly removedRisks: readonly Risk[];
  /** The model, or some of its scenarios written out. */
  readonly judged: Model;
}

const scales = new WeakMap<SparseMatrix, Scale>();

export function preparePlan(plan: Plan): PreparedPlan {
  const { model, groups } = plan;
  const judged = plan.someScenarios?.() ?? model;
  const prepared = prepareModel(judged, (problem) =>
    plan.start?.memory === undefined
      ? keptScale(problem, plan.original)
      : earlierScale(problem, plan.original),
  );
  const risks = findRisks(prepared.problem);
  const subjects = new Set(risks.map(subjectOf));
  const isChanged = prepared.problem.matrix !== judged.matrix;
  const removedRisks = isChanged
    ? findRisks(judged).filter((risk) => !subjects.has(subjectOf(risk)))
    : [];
  const common = { ...plan, risks, removedRisks, judged };
  if (groups === undefined) return { ...common, ...prepared };

  // Every scenario gets the units that the first one has among those written out, and the bounds that these imply.
  const { firstStage, secondStage } = groups.model;
  const [columns, rows] = [firstStage.columns.length, firstStage.rows.length];
  const { scale } = prepared;
  const implied = findImpliedBounds(
    withRoundedSidesWidened(withNoiseRelaxed(asMinimization(judged))),
  );
  const firstStageBounds = {
    columnLower: implied.columnLower.slice(0, columns),
    columnUpper: implied.columnUpper.slice(0, columns),
  };
  return {
    ...common,
    ...prepareModel(
      withImpliedIntegerBounds(model, firstStageBounds),
      () =>
        scale && {
          columnUnits: padded(scale.columnUnits.subarray(0, columns), groups.count, 1),
          rowFactors: scale.rowFactors.slice(0, rows),
        },
    ),
    groups: {
      ...groups,
      firstStageBounds,
      scale: scale && {
        columnUnits: scale.columnUnits.slice(0, columns + secondStage.columns.length),
        rowFactors: scale.rowFactors.slice(rows, rows + secondStage.rows.length),
      },
    },
  };
}

function keptScale(problem: Model, { matrix }: Model): Scale | undefined {
  const scale = findScale(problem);
  if (scale) scales.set(matrix, scale);
  return scale;
}

/** Any scale gives a right answer. So after an edit that has left the rows alone, an LP keeps the one that it had. */
function earlierScale(problem: Model, original: Model): Scale | undefined {
  const earlier = problem.isInteger.includes(1) ? undefined : scales.get(original.matrix);
  const fits =
    earlier?.columnUnits.length === problem.cost.length &&
    earlier.rowFactors.length === problem.rowLower.length;
  return fits ? earlier : keptScale(problem, original);
}

function subjectOf(risk: Risk): string {
  if ('row' in risk) return `row ${risk.row}`;
  return 'column' in risk ? `column ${risk.column}` : 'costs';
}
