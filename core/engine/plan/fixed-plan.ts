import { withConstructsFixed } from '../../model/fix-constructs';
import type { Model } from '../../model/model';
import type { Plan } from './plan';

/**
 * The LP that is left when the integers keep their values and the constructs their cases, split as before. Its start has
 * the values. Gives nothing if some integers lie in scenarios that are not written out.
 */
export function withIntegersFixed(plan: Plan, given: Float64Array): Plan | undefined {
  const { groups, someScenarios, reportedColumns, summary, written } = plan;
  if (groups?.integers.some((column) => column >= reportedColumns)) return undefined;
  const values = written ? given.slice().fill(0, written.cost.length) : given;
  const cases = written && withConstructsFixed(written, values);
  const fixed = (model: Model): Model =>
    withFixedValues(cases ? withCases(model, cases, plan.original) : model, values);
  return {
    ...plan,
    model: fixed(plan.model),
    original: fixed(plan.original),
    written: undefined,
    summary: { ...summary, blockIntegers: undefined },
    groups: groups && { ...groups, integers: new Int32Array(0) },
    someScenarios: someScenarios && (() => fixed(someScenarios())),
    drawScenarios: undefined,
    start: { title: '', values, isWhole: true },
  };
}

function withFixedValues(model: Model, values: Float64Array): Model {
  const held = (bounds: Float64Array): Float64Array =>
    bounds.map((bound, column) => (model.isInteger[column] ? values[column] : bound));
  return {
    ...model,
    columnLower: held(model.columnLower),
    columnUpper: held(model.columnUpper),
    isInteger: new Uint8Array(model.cost.length),
  };
}

/** The rows that stood for the constructs lose their sides, and their columns are 0, so that no price can rest on a big-M. */
function withCases({ switches: _, ...model }: Model, cases: Model, linear: Model): Model {
  const replaced = (
    key: `${'row' | 'column'}${'Lower' | 'Upper'}`,
    added: number,
  ): Float64Array => {
    const sides = model[key].slice().fill(added, 0, linear[key].length);
    sides.set(cases[key]);
    return sides;
  };
  return {
    ...model,
    columnLower: replaced('columnLower', 0),
    columnUpper: replaced('columnUpper', 0),
    rowLower: replaced('rowLower', -Infinity),
    rowUpper: replaced('rowUpper', Infinity),
  };
}
