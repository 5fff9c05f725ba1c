import { findBoundaries } from '../../decomposition/boundaries';
import { keyOfFamily } from '../../model/families';
import { MASTER } from '../../model/parts';
import { asRunLengths } from '../../model/run-lengths';
import { numbersBelow } from '../../model/submodel';
import type { Outline } from '../../run/answer';
import type { Plan } from './plan';

const MOST_NAMES_SEEN = 5000;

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

/** A boundary is no decision if its family goes on inside the blocks, as the level of a store does. */
function findDecisions(plan: Plan, master: Int32Array): Int32Array {
  const boundaries = new Set(findBoundaries(plan));
  if (boundaries.size === 0) return master;
  const { columnNames } = plan.original;
  const inBlocks = new Set<string>();
  const stride = Math.ceil(columnNames.length / MOST_NAMES_SEEN);
  for (let column = 0; column < columnNames.length; column += stride)
    if (plan.decomposition.partOfColumn[column] !== MASTER)
      inBlocks.add(keyOfFamily(columnNames[column]));
  const decisions = master.filter(
    (column) => !boundaries.has(column) || !inBlocks.has(keyOfFamily(columnNames[column])),
  );
  return decisions.length > 0 ? decisions : master;
}
