import { lineOf } from '../../model/sparse-matrix';
import { indicesWhere } from '../../model/submodel';
import { scenariosOf } from '../../stochastic/scenario-tree';
import { type Stage, type StochasticModel } from '../../stochastic/two-stage';
import { type DiagnosticList, preventsSolving, quote, START_OF_FILE } from '../diagnostics';
import { ModelNames } from '../model-names';
import { spanOfRow } from '../places';
import type { Reading } from '../reading';
import { CoreNumbers } from './core-numbers';
import { readStoch } from './read-stoch';
import { readTime, type Stages } from './read-time';
import { describeExcess } from './scenario-limits';
import { SmpsReader } from './smps-reader';

export interface SmpsReading {
  readonly time: SmpsReader;
  readonly stoch: SmpsReader;
  /** Present if the stages can be told. */
  readonly stages: Stages | undefined;
  /** Present if neither file has anything that prevents solving. */
  readonly model: StochasticModel | undefined;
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
  if (stages?.isExplicit === false && core.format === 'lp') noteImpliedOrder(time, stages);
  if (stages) moveEarlyRows(core, stages, coreDiagnostics);
  const numbers = new CoreNumbers(core.model);
  const distribution = readStoch(stoch, numbers, stages);
  const isFaulty =
    time.diagnostics.errorCount > 0 || stoch.diagnostics.toArray().some(preventsSolving);
  if (stages === undefined || isFaulty) return { time, stoch, stages, model: undefined };

  const stage = (isIn: (stage: number) => boolean): Stage => ({
    columns: indicesWhere(stages.ofColumn.length, (column) => isIn(stages.ofColumn[column])),
    rows: indicesWhere(stages.ofRow.length, (row) => isIn(stages.ofRow[row])),
  });
  const all = stages.periods.map((period, wanted) => ({
    ...stage((own) => own === wanted),
    period,
  }));
  const model = {
    ...numbers.finish(),
    stages: all,
    firstStage: all[0],
    secondStage: stage((own) => own > 0),
    distribution,
  };
  const excess = describeExcess(model, scenariosOf(model));
  if (excess)
    stoch.diagnostics.report(
      'too-many-scenarios',
      START_OF_FILE,
      `${excess} Only a sample of them can be solved.`,
    );
  return { time, stoch, stages, model };
}

/** MPS lists its columns in order. LP only mentions them, the objective's first, which may mix the stages. */
function noteImpliedOrder({ core, diagnostics }: SmpsReader, { ofColumn, ofRow }: Stages): void {
  const { matrix, columnNames, rowNames } = core.model;
  const opening = 'The core is in LP, so its variables are in the order of their first mention.';
  const remedy = 'list the stages under PERIODS EXPLICIT';
  for (let row = 0; row < ofRow.length; row++) {
    const late = lineOf(matrix, row).indices.find((column) => ofColumn[column] > ofRow[row]);
    if (late === undefined) continue;
    const message = `${opening} That puts ${quote(columnNames[late])} in a later stage than its row ${quote(rowNames[row])}, so ${remedy}.`;
    return diagnostics.report('invalid-stage', START_OF_FILE, message);
  }
  const first = columnNames.filter((_, column) => ofColumn[column] === 0);
  const range = first.length > 1 ? `${quote(first[0])} to ` : 'only ';
  const message = `${opening} The first stage then has ${range}${quote(first[first.length - 1])}. If it has others, ${remedy}.`;
  diagnostics.report('implied-order', START_OF_FILE, message);
}

/** A row that holds a variable of a later stage can only mean that it holds in every scenario of that stage. */
function moveEarlyRows(
  core: Reading,
  { ofRow, ofColumn, periods }: Stages,
  diagnostics: DiagnosticList,
): void {
  const { matrix, columnNames } = core.model;
  ofRow.forEach((stage, row) => {
    const { indices } = lineOf(matrix, row);
    const latest = indices.reduce(
      (late, column) => (ofColumn[column] > ofColumn[late] ? column : late),
      indices[0],
    );
    if (indices.length === 0 || ofColumn[latest] <= stage) return;
    ofRow[row] = ofColumn[latest];
    const message = `The time file puts this row in period ${quote(periods[stage])}, but it holds ${quote(columnNames[latest])} of ${quote(periods[ofRow[row]])}. It is made to hold in every scenario of that.`;
    diagnostics.report('early-row', spanOfRow(core, row), message);
  });
}
