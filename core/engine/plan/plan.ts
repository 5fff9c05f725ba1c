import {
  countBlockIntegers,
  type SplitModel,
  withIntegersInMaster,
} from '../../decomposition/decompose';
import type { Model } from '../../model/model';
import { withBudgets } from '../../prepare/budgets';
import { type PartitionSummary, summarizePartition } from '../../project/describe-partition';
import type { PartitionSource } from '../../project/project';
import type { Method } from '../../run/options';
import type { Scenarios } from '../../stochastic/scenarios';
import type { ScenarioGroups } from './scenario-groups';
import type { PlacedStart } from './start';

/** What is to be solved, and how it is split. Its model has budgets in place of shared rows. */
export interface Plan extends SplitModel {
  /** The model with no budgets. Solutions are checked against this. */
  readonly original: Model;
  /** Present if the model has constructs: `original` without the rows and columns that stand for them. */
  readonly written?: Model;
  readonly summary: PartitionSummary;
  /** Present where each block is a scenario, or a group of them. */
  readonly scenarios?: Scenarios;
  /** Present with `scenarios`: a model of so many scenarios, drawn at random and written out. */
  readonly drawScenarios?: (size: number) => Model;
  /**
   * Present if the scenarios are not written out. The model is then the first stage, with one more
   * column for each group, whose value is the group's expected cost as a minimisation sees it.
   */
  readonly groups?: ScenarioGroups;
  /** Present with `groups`: the first few scenarios written out, to judge the model's numbers by. */
  readonly someScenarios?: () => Model;
  /** So many integers of the blocks have gone to the master, for the sake of the method. */
  readonly movedIntegers?: number;
  readonly start?: PlacedStart;
  /** A solution names this many of the first columns. */
  readonly reportedColumns: number;
  /** Prices name this many of the first rows. The others stand for constructs. */
  readonly reportedRows: number;
  /** For a row that a block's cut names. */
  readonly nameOfRow: (row: number) => string;
  /** With all scenarios written out; nothing if they are too many. */
  readonly wholeModel: () => Model | undefined;
}

export function planSplit(split: SplitModel, partitionSource: PartitionSource): Plan {
  const { model: original, decomposition } = split;
  const summary = summarizePartition(original, { decomposition, partitionSource });
  const shared = withBudgets(split, summary.blockNumbers);
  return {
    ...shared,
    original,
    summary,
    reportedColumns: original.cost.length,
    reportedRows: original.rowLower.length,
    nameOfRow: (row) => shared.model.rowNames[row],
    wholeModel: () => original,
  };
}

/** The paper's methods know no blocks with integers. */
export function keepsIntegers(method: Method): boolean {
  return method === 'auto' || method === 'tree';
}

export function planFor(method: Method, split: SplitModel, source: PartitionSource): Plan {
  const decomposition = keepsIntegers(method) ? split.decomposition : withIntegersInMaster(split);
  const movedIntegers = decomposition === split.decomposition ? 0 : countBlockIntegers(split);
  return { ...planSplit({ ...split, decomposition }, source), movedIntegers };
}
