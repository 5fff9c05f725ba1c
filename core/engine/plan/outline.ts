import { findBoundaries } from '../../decomposition/boundaries';
import { asRunLengths } from '../../model/run-lengths';
import { numbersBelow } from '../../model/submodel';
import type { Outline } from '../../run/answer';
import type { Plan } from './plan';

export function outlineOf(plan: Plan): Outline {
  const { original, decomposition, summary, reportedColumns } = plan;
  const hasLaterStages = summary.source === 'stages';
  const master = hasLaterStages
    ? numbersBelow(reportedColumns)
    : decomposition.master.columns.filter((column) => column < reportedColumns);
  return {
    names: original.columnNames.slice(0, reportedColumns).join('\n'),
    cost: original.cost.slice(0, reportedColumns),
    objectiveConstant: original.objectiveConstant,
    master,
    decisions: hasLaterStages ? master : findDecisions(plan, master),
    parts:
      summary.isSplit && !hasLaterStages
        ? asRunLengths(decomposition.partOfColumn.subarray(0, reportedColumns))
        : undefined,
    hasLaterStages,
  };
}

function findDecisions(plan: Plan, master: Int32Array): Int32Array {
  const boundaries = new Set(findBoundaries(plan));
  const decisions = master.filter(
    (column) => !boundaries.has(column) || plan.model.cost[column] !== 0,
  );
  return decisions.length > 0 ? decisions : master;
}
