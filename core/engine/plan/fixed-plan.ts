import type { Model } from '../../model/model';
import type { Plan } from './plan';

/** The LP that is left when the integers keep their values, split as before. Gives nothing if some lie in scenarios that are not written out. */
export function withIntegersFixed(plan: Plan, values: Float64Array): Plan | undefined {
  const { groups, someScenarios, reportedColumns, summary } = plan;
  if (groups?.integers.some((column) => column >= reportedColumns)) return undefined;
  return {
    ...plan,
    model: fixed(plan.model, values),
    original: fixed(plan.original, values),
    summary: { ...summary, blockIntegers: undefined },
    groups: groups && { ...groups, integers: new Int32Array(0) },
    someScenarios: someScenarios && (() => fixed(someScenarios(), values)),
    drawScenarios: undefined,
    start: { title: '', values, isWhole: true },
  };
}

function fixed({ switches, ...model }: Model, values: Float64Array): Model {
  const held = (bounds: Float64Array): Float64Array =>
    bounds.map((bound, column) => (model.isInteger[column] ? values[column] : bound));
  const [columnLower, columnUpper] = [held(model.columnLower), held(model.columnUpper)];
  for (const { binary, value, column, way } of switches ?? []) {
    if (values[binary] !== value) continue;
    if (way > 0) columnUpper[column] = Math.min(0, columnUpper[column]);
    else columnLower[column] = Math.max(0, columnLower[column]);
  }
  return { ...model, columnLower, columnUpper, isInteger: new Uint8Array(model.cost.length) };
}
