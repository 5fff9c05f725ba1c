import { indicesWhere } from '../../model/submodel';
import { countScenarios, type Stage, type TwoStageModel } from '../../stochastic/two-stage';
import { describeScenarios, formatCount } from '../counts';
import { type DiagnosticList, preventsSolving, quote, START_OF_FILE } from '../diagnostics';
import { LIMITS } from '../limits';
import { ModelNames } from '../model-names';
import { spanOfRow } from '../places';
import type { Reading } from '../reading';
import { CoreNumbers } from './core-numbers';
import { readStoch } from './read-stoch';
import { readTime, type Stages } from './read-time';
import { SmpsReader } from './smps-reader';

export interface SmpsReading {
  readonly time: SmpsReader;
  readonly stoch: SmpsReader;
  /** Present if the stages can be told. */
  readonly stages: Stages | undefined;
  /** Present if neither file has anything that prevents solving. */
  readonly model: TwoStageModel | undefined;
}

/** Reads a time and a stoch file against their core. What they show about the core goes to `coreDiagnostics`. */
export function readSmps(
  core: Reading,
  timeText: string,
  stochText: string,
  coreDiagnostics: DiagnosticList,
): SmpsReading {
  const names = new ModelNames(core);
  const time = new SmpsReader(timeText, core, names);
  const stoch = new SmpsReader(stochText, core, names);
  const stages = readTime(time);
  if (stages) moveEarlyRows(core, stages, coreDiagnostics);
  const numbers = new CoreNumbers(core.model);
  const distribution = readStoch(stoch, numbers, stages);
  if (stages === undefined || stoch.diagnostics.toArray().some(preventsSolving))
    return { time, stoch, stages, model: undefined };

  const count = countScenarios(distribution);
  if (count > LIMITS.scenarios) {
    const message = `This makes ${describeScenarios(count)}, and the limit is ${formatCount(LIMITS.scenarios)}. Only a sample of them can be solved.`;
    stoch.diagnostics.report('too-many-scenarios', START_OF_FILE, message);
  }
  const stage = (wanted: number): Stage => ({
    columns: indicesWhere(stages.ofColumn.length, (column) => stages.ofColumn[column] === wanted),
    rows: indicesWhere(stages.ofRow.length, (row) => stages.ofRow[row] === wanted),
  });
  return {
    time,
    stoch,
    stages,
    model: { ...numbers.finish(), firstStage: stage(0), secondStage: stage(1), distribution },
  };
}

/** A row that holds a variable of the second stage can only mean that it holds in every scenario. */
function moveEarlyRows(
  core: Reading,
  { ofRow, ofColumn }: Stages,
  diagnostics: DiagnosticList,
): void {
  const { matrix, columnNames } = core.model;
  ofRow.forEach((stage, row) => {
    const late =
      stage === 0
        ? matrix.indices
            .subarray(matrix.starts[row], matrix.starts[row + 1])
            .find((column) => ofColumn[column] === 1)
        : undefined;
    if (late === undefined) return;
    ofRow[row] = 1;
    const message = `The time file puts this row in the first stage, but it holds ${quote(columnNames[late])} of the second. It is made to hold in every scenario.`;
    diagnostics.report('early-row', spanOfRow(core, row), message);
  });
}
