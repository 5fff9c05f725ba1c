import { decompose } from '../../decomposition/decompose';
import type { Model } from '../../model/model';
import { withConstructsAsRows } from '../../project/linear-project';
import { INTEGERS, type Project } from '../../project/project';
import type { Status } from '../../run/events';
import type { SolveOptions } from '../../run/options';
import { STATUS_LABELS } from '../../run/wording';
import type { StochasticModel } from '../../stochastic/two-stage';
import type { Engine } from '../methods/engine';
import { solveModel } from '../methods/solve-model';
import { type Plan, planFor } from '../plan/plan';
import { planProject } from '../plan/plan-project';

/** A stochastic model, and what is needed to solve it and its variants many times. */
export interface Study {
  readonly project: Project;
  readonly stochastic: StochasticModel;
  readonly options: SolveOptions;
  readonly engine: Engine;
  readonly notice: (message: string) => void;
}

/** The message is a whole sentence. */
export class StudyError extends Error {
  constructor(
    message: string,
    readonly isRefused = false,
  ) {
    super(message);
  }
}

/** As a minimisation sees it: an infeasible model costs +inf, and an unbounded one -inf. */
export interface Solved {
  readonly cost: number;
  readonly bound: number;
  readonly values: Float64Array;
}

export function signOf({ project }: Study): number {
  return project.reading.model.sense === 'maximize' ? -1 : 1;
}

export function withModel(study: Study, core: Model, stochastic: StochasticModel): Study {
  const { project } = study;
  return {
    ...study,
    stochastic,
    project: { ...project, stochastic, reading: { ...project.reading, model: core } },
  };
}

/** `what` begins the sentence of a failure. */
export function solveAllScenarios(study: Study, what: string): Promise<Solved> {
  const plan = planProject(study.project, study.options);
  if (typeof plan === 'string') throw new StudyError(plan, true);
  return solvePlan(plan, study, what);
}

export function solveAlone(model: Model, study: Study, what: string): Promise<Solved> {
  const plan = planFor(
    'direct',
    withConstructsAsRows({ model, decomposition: decompose(model) }),
    INTEGERS,
  );
  return solvePlan(plan, { ...study, options: { ...study.options, method: 'direct' } }, what);
}

async function solvePlan(plan: Plan, study: Study, what: string): Promise<Solved> {
  const sign = signOf(study);
  const started = performance.now();
  let [cost, bound, values]: [number, number, Float64Array] = [
    Infinity,
    -Infinity,
    new Float64Array(0),
  ];
  const take = ({ lower, upper }: { lower: number | null; upper: number | null }): void => {
    const [best, proven] = sign > 0 ? [upper, lower] : [lower, upper];
    [cost, bound] = [sign * (best ?? sign * Infinity), sign * (proven ?? -sign * Infinity)];
  };
  const options = { ...study.options, timeLimit: null, iterationLimit: null };
  const { status, reason } = await solveModel(plan, options, study.engine, {
    seconds: () => (performance.now() - started) / 1000,
    isCancelled: () => false,
    skipsDetails: true,
    emit: (event) => (event.type === 'bounds' || event.type === 'iteration') && take(event),
    emitSolution: (solution, event) => {
      values = solution.slice();
      take(event);
    },
  });
  const ends: Partial<Record<Status, number>> = { infeasible: Infinity, unbounded: -Infinity };
  if (status === 'optimal') return { cost, bound, values };
  if (ends[status]) return { cost: ends[status], bound: ends[status], values };
  throw new StudyError(`${what} was not solved. ${reason ?? STATUS_LABELS[status]}`);
}
