import { type Format, readModel } from '../../core/formats/read-model';
import type { Model } from '../../core/model/model';

/** Each diagnostic as its code and the text that it underlines. */
export function findings(text: string, format: Format) {
  return readModel(text, format).diagnostics.map(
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
