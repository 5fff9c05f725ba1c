import { analyze } from '../../core/analysis/analyze';
import { readModel } from '../../core/formats/read-model';
import type { Format } from '../../core/formats/reading';
import type { Model } from '../../core/model/model';

export const GUROBI_HEADER = '\\ LP format - for model browsing.';

/** An LP file from one line: " / " is a line break, and "end" is added. */
export function lpText(lines: string) {
  return `${lines.replaceAll(' / ', '\n')}\nend\n`;
}

/** min -x with x <= 50, as MPS. Each part can be replaced. */
export function mpsText({
  top = '',
  rows = ' N obj /  L r',
  columns = ' x obj -1 r 1',
  rhs = ' B r 50',
  rest = '',
  end = 'ENDATA',
} = {}) {
  const parts = ['NAME T', top, 'ROWS', rows, 'COLUMNS', columns, 'RHS', rhs, rest, end];
  return `${parts.filter(Boolean).join('\n').replaceAll(' / ', '\n')}\n`;
}

/** The columns of `mpsText`, with x between integer markers. */
export const MARKED = " M 'MARKER' 'INTORG' /  x obj -1 r 1 /  M 'MARKER' 'INTEND'";

/** Each diagnostic as its code and the text that it underlines. */
export function findings(text: string, format: Format) {
  return analyze(readModel(text, format)).diagnostics.map(
    ({ code, start, end }) => `${code} «${text.slice(start, end)}»`,
  );
}

/** The model in words, so that a test can state all that it expects in a few lines. */
export function describeModel(model: Model) {
  const { starts, indices, values } = model.matrix;
  const sum = (terms: [number, number][]) =>
    terms.map(([column, value]) => `${value} ${model.columnNames[column]}`).join(' + ');
  const costs = [...model.cost.entries()].filter(([, cost]) => cost !== 0);
  return [
    `${model.sense} ${sum(costs)}${model.objectiveConstant ? ` + ${model.objectiveConstant}` : ''}`,
    ...model.rowNames.map((name, row) => {
      const terms = [...indices.subarray(starts[row], starts[row + 1])].map(
        (column, entry): [number, number] => [column, values[starts[row] + entry]],
      );
      return `${name}: ${sum(terms)} in [${model.rowLower[row]}, ${model.rowUpper[row]}]`;
    }),
    ...model.columnNames.map(
      (name, column) =>
        `${name} ${model.isInteger[column] ? 'integer ' : ''}in [${model.columnLower[column]}, ${model.columnUpper[column]}]`,
    ),
  ].map((line) => line.replaceAll('Infinity', 'inf'));
}
