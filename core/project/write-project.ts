import { patternsOfMaster } from '../decomposition/find/suggest';
import { convertModel, objectiveNameOf } from '../formats/convert';
import type { LocatedDiagnostic } from '../formats/line-index';
import { masterCommentLines } from '../formats/partition/master-comment';
import { patternsFor } from '../formats/partition/patterns';
import type { Format, Reading } from '../formats/reading';
import { MASTER, numberOfBlock } from '../model/parts';
import { columnsInRows, submodel } from '../model/submodel';
import { withBudgets } from '../prepare/budgets';
import { Scenarios } from '../stochastic/scenarios';
import { isMultiStage } from '../stochastic/two-stage';
import { findBlockNumbers } from './block-numbers';
import { withConstructsAsRows } from './linear-project';
import { describeOrigins, findObstacles, type Project } from './project';
import { expandScenarios, isTree, wholeModelOf } from './whole-model';

export type Written =
  | { readonly text: string; readonly notes: readonly string[] }
  /** Writing a model with errors, or with parts that are not supported, would lose something. */
  | { readonly obstacles: readonly LocatedDiagnostic[] }
  | { readonly error: string };

/** The model in a format, an SMPS model as its deterministic equivalent. A chosen master goes along as a comment. */
export function convertProject(project: Project, format: Format): Written {
  const obstacles = findObstacles(project);
  if (obstacles.length > 0) return { obstacles };
  const { reading, stochastic, partitionSource } = project;
  const whole = wholeModelOf(project);
  if (typeof whole === 'string') return { error: whole };
  const { model, decomposition } = whole;

  const copy = isMultiStage(stochastic) ? 'node, among those of its stage' : 'scenario';
  const remarks = stochastic
    ? [`This is the deterministic equivalent. A name ends in @ and the number of its ${copy}.`]
    : [];
  if (project.origins) remarks.push(describeOrigins(project.origins));
  remarks.push(...remarksOnAmbiguousNames(reading));
  return unlessTooLong(format, () => {
    const name = objectiveNameOf(reading);
    const { text, notes, columnNames } = convertModel(model, format, project.entry, name, remarks);
    if (partitionSource.kind === 'integers') return { text, notes };
    const patterns = patternsOfMaster({ ...model, columnNames }, decomposition.partOfColumn);
    return { text: `${masterCommentLines(patterns, format).join('\n')}\n${text}`, notes };
  });
}

export const TOO_LONG = 'The file would have more than 512 MiB of text, which is the limit.';

function unlessTooLong(format: Format, write: () => Written): Written {
  try {
    return write();
  } catch (error) {
    if (!isTooLongAString(error)) throw error;
    const hint = format === 'mps' ? ' An LP file is shorter, and may fit.' : '';
    return { error: TOO_LONG + hint };
  }
}

export function isTooLongAString(error: unknown): boolean {
  return error instanceof RangeError && error.message === 'Invalid string length';
}

/** The written file has only the reading that was chosen, so it says that there was another. */
function remarksOnAmbiguousNames({ diagnostics }: Reading): string[] {
  const [first, ...others] = diagnostics.filter(({ code }) => code === 'ambiguous-name');
  if (first === undefined) return [];
  return [
    `In the original, ${first.message}${others.length > 0 ? ' It has more such words.' : ''}`,
  ];
}

/** The master or one block as an LP file of its own. For SMPS, a block is a scenario or a subtree. */
export function writePart(project: Project, part: number): Written {
  const obstacles = findObstacles(project);
  if (obstacles.length > 0) return { obstacles };
  const { reading, stochastic, entry } = project;
  const scenarios = stochastic && !isTree(project) ? new Scenarios(stochastic) : undefined;
  const missing = { error: `There is no ${scenarios ? 'scenario' : 'block'} ${part}.` };
  if (scenarios && part > scenarios.count) return missing;
  const whole = scenarios
    ? expandScenarios(reading.model, scenarios, Math.max(0, part - 1), part)
    : wholeModelOf(project);
  if (typeof whole === 'string') return { error: whole };
  const { model, decomposition } = withBudgets(
    withConstructsAsRows(whole, stochastic ? true : undefined),
  );
  if (model.switches)
    return {
      error: `A model with a construct that lacks a bound has no parts. ${model.switches[0].lack}`,
    };
  const write = (piece: typeof model, remarks: string[]): Written =>
    unlessTooLong('lp', () => convertModel(piece, 'lp', entry, objectiveNameOf(reading), remarks));

  if (part === MASTER) {
    const { columns, rows } = decomposition.master;
    return write(submodel(model, columns, rows), [
      "The master, before any cut. A solve adds an estimate of each block's cost to its objective.",
    ]);
  }
  const block = decomposition.blocks.at(scenarios ? 0 : part - 1);
  if (block === undefined) return missing;
  const linked = columnsInRows(model, block.rows).filter(
    (column) => decomposition.partOfColumn[column] === MASTER,
  );
  const piece = submodel(model, Int32Array.from([...block.columns, ...linked]), block.rows);
  piece.cost.fill(0, block.columns.length);
  const masterPatterns = patternsFor(
    piece.columnNames,
    (column) => column >= block.columns.length,
    (column) => column < block.columns.length,
  );
  return write({ ...piece, objectiveConstant: 0 }, [
    scenarios
      ? `Scenario ${part}, with its costs multiplied by its probability.`
      : `Block ${numberOfBlock(part, findBlockNumbers(project))} of ${decomposition.blocks.length}.`,
    ...(stochastic?.distribution.laws.length
      ? ['Each number with a continuous distribution has its mean.']
      : []),
    ...(linked.length > 0
      ? [
          `A solve fixes the master's variables, which cost nothing here: ${masterPatterns.slice(0, 8).join(' ')}${masterPatterns.length > 8 ? ' ...' : ''}`,
        ]
      : []),
  ]);
}
