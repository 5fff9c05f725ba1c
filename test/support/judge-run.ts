import type { Model } from '../../core/model/model';
import type { Reference } from './reference';
import type { solveHere } from './solve-here';

type Run = Awaited<ReturnType<typeof solveHere>>;

/** Everything that is wrong with a run, given the right answer. Uses none of the engine's checks. */
export function faultsOfRun(
  model: Model,
  run: Run,
  reference: Reference,
  gap = 1e-4,
  unit = 1,
): string[] {
  const faults = faultsOfBounds(run, reference, gap, unit);
  if (run.status !== 'optimal') return faults;
  return [...faults, ...faultsOfSolution(model, run.solution!.values, run.objective!, unit)];
}

/** The same, but for the solution's values. */
export function faultsOfBounds(run: Run, reference: Reference, gap = 1e-4, unit = 1): string[] {
  if (run.status !== reference.status)
    return [`${run.status} (${run.reason ?? run.objective}), not ${JSON.stringify(reference)}`];
  if (reference.status !== 'optimal')
    return run.objective === null ? [] : ['an objective without an optimum'];

  const optimum = reference.objective;
  const slack = slackAt(optimum, unit);
  const faults: string[] = [];
  if (!(Math.abs(run.objective! - optimum) <= gap * Math.abs(optimum) + slack))
    faults.push(`objective ${run.objective}, not ${optimum}`);
  if (!(Math.abs(run.objective! - run.bound!) <= gap * Math.abs(run.objective!) + slack))
    faults.push(`bound ${run.bound} leaves a gap`);

  return [...faults, ...faultsOfEvents(run, optimum, slack)];
}

/** A run that gives up may still show nothing that is false. */
export function faultsOfUnfinishedRun(model: Model, run: Run, reference: Reference, unit = 1) {
  const faults = run.solution
    ? faultsOfSolution(model, run.solution.values, run.objective!, unit)
    : [];
  if (reference.status !== 'optimal')
    return run.solution ? ['a solution of a model that has none'] : [];
  return [
    ...faults,
    ...faultsOfEvents(run, reference.objective, slackAt(reference.objective, unit)),
  ];
}

/** `unit` is the size of an ordinary cost. The default absolute gap is allowed in any unit. */
function slackAt(optimum: number, unit: number) {
  return 1e-6 * (Math.abs(optimum) + 10 * unit + 1);
}

function faultsOfEvents(run: Run, optimum: number, slack: number) {
  const faults: string[] = [];
  let previous = { lower: -Infinity, upper: Infinity };
  for (const event of run.events) {
    if (event.type !== 'iteration' && event.type !== 'bounds') continue;
    const lower = event.lower ?? -Infinity;
    const upper = event.upper ?? Infinity;
    if (lower > optimum + slack || upper < optimum - slack)
      faults.push(`[${lower}, ${upper}] leaves out ${optimum}`);
    if (lower < previous.lower - slack || upper > previous.upper + slack)
      faults.push('a bound went back');
    previous = { lower, upper };
  }
  return faults;
}

function faultsOfSolution(
  model: Model,
  values: readonly number[],
  objective: number,
  unit: number,
) {
  const faults: string[] = [];
  const isWithin = (lower: number, value: number, upper: number, size: number) =>
    value >= lower - 2e-6 * Math.max(1, size) && value <= upper + 2e-6 * Math.max(1, size);
  values.forEach((value, column) => {
    const isAllowed = isWithin(
      model.columnLower[column],
      value,
      model.columnUpper[column],
      Math.abs(value),
    );
    if (!isAllowed || (model.isInteger[column] && !Number.isInteger(value)))
      faults.push(`${model.columnNames[column]} = ${value}`);
  });
  model.rowNames.forEach((name, row) => {
    const { starts, indices, values: coefficients } = model.matrix;
    // Only the continuous terms give any slack: a big-M must not.
    let activity = 0;
    let size = 0;
    for (let entry = starts[row]; entry < starts[row + 1]; entry++) {
      const term = coefficients[entry] * values[indices[entry]];
      activity += term;
      size = Math.max(size, (model.isInteger[indices[entry]] ? 1e-9 : 1) * Math.abs(term));
    }
    if (!isWithin(model.rowLower[row], activity, model.rowUpper[row], size))
      faults.push(`row ${name} is broken`);
  });
  const cost = values.reduce(
    (sum, value, column) => sum + value * model.cost[column],
    model.objectiveConstant,
  );
  if (
    Math.abs(cost - objective) >
    1e-9 * Math.max(unit, Math.abs(cost), Math.abs(model.objectiveConstant))
  )
    faults.push(`the solution costs ${cost}`);
  return faults;
}
