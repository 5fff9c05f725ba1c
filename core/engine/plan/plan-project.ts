import { decompose } from '../../decomposition/decompose';
import { describeExcess, canExpand, TOO_LARGE_TO_EXPAND } from '../../formats/smps/scenario-limits';
import { withCompletePartition, withRowsShared } from '../../project/complete-partition';
import { withConstructsAsRows } from '../../project/linear-project';
import type { Project } from '../../project/project';
import { isTree, splitTree } from '../../project/whole-model';
import type { Method, SolveOptions } from '../../run/options';
import { scenariosOf } from '../../stochastic/scenario-tree';
import type { Sample } from '../../stochastic/scenarios';
import { type Plan, planFor } from './plan';
import { planScenarios } from './plan-scenarios';
import { type Start, withEarlierPartition } from './start';

/** Gives a sentence instead if there are too many scenarios. */
export function planProject(
  project: Project,
  options: SolveOptions,
  mostLoaded?: number,
  mostGroups?: number,
  start?: Start,
): Plan | string {
  const { stochastic } = project;
  if (stochastic === undefined) return planWhole(project, options.method, start);
  const scenarios = scenariosOf(stochastic, sampleOf(options));
  const excess = describeExcess(stochastic, scenarios);
  if (excess) return excess;
  if (!isTree(project))
    return planScenarios(project, stochastic, scenarios, options, mostLoaded, mostGroups);
  if (!canExpand(stochastic, scenarios)) return TOO_LARGE_TO_EXPAND;

  const { stage, ...split } = splitTree(project.reading.model, stochastic, scenarios);
  const title = `${project.partitionSource.title}, split before ${stochastic.stages[stage].period}`;
  return {
    ...planFor(options.method, withConstructsAsRows(split, true), { kind: 'stages', title }),
    reportedColumns: stochastic.firstStage.columns.length,
    reportedRows: split.model.rowLower.length,
    ...(split.model.constructs && { written: split.model }),
  };
}

export function sampleOf({ sample: size, seed }: SolveOptions): Sample | undefined {
  return size === null ? undefined : { size, seed };
}

function planWhole(project: Project, method: Method, start?: Start): Plan {
  const written = project.reading.model;
  const linear = withConstructsAsRows({ model: written, decomposition: project.decomposition });
  const given = {
    ...project,
    reading: { ...project.reading, model: linear.model },
    decomposition: linear.decomposition,
  };
  const { decomposition, partitionSource } = linear.model.switches
    ? given
    : withPartitionFor(method, given, start);
  return {
    ...planFor(method, { ...linear, decomposition }, partitionSource),
    reportedColumns: written.cost.length,
    reportedRows: written.rowLower.length,
    ...(written.constructs && { written }),
  };
}

function withPartitionFor(method: Method, project: Project, start?: Start): Project {
  if (method === 'auto')
    return withEarlierPartition(project, start) ?? withCompletePartition(project);
  if (method !== 'direct') return withRowsShared(project);
  const hasSharedRows = project.decomposition.sharedRows.length > 0;
  return hasSharedRows ? { ...project, decomposition: decompose(project.reading.model) } : project;
}
