import type { Sense } from '../model/model';
import type { Sample } from '../stochastic/scenarios';
import type { CostShare, Solution } from './events';

/** What may be asked about a stochastic model, beside its optimum. `plan` is a first stage. */
export type Question =
  | { readonly kind: 'assessment' }
  | { readonly kind: 'costs'; readonly plan: Solution }
  /** By its name, or else its number. */
  | { readonly kind: 'scenario'; readonly plan: Solution; readonly scenario: string };

/** Plain JSON, in the model's own sense. A `failure` is a whole sentence. */
export type Reply = Assessment | ScenarioCosts | ScenarioValues | Failure;

export interface Failure {
  readonly kind: 'failure';
  readonly message: string;
  /** The model or the question is at fault, not the solver. */
  readonly isRefused?: boolean;
}

/** EVPI and VSS are small differences of objectives, so those need a narrower gap than a plan does. */
export const GAP_OF_ASSESSING = 1e-7;

export interface Assessment {
  readonly kind: 'assessment';
  /** Not null if all but `intervals` is of this sample. */
  readonly sample: Sample | null;
  readonly objective: number;
  /** The expected optimum if the scenario were known beforehand. Null if that is unbounded. */
  readonly waitAndSee: number | null;
  /** The optimum with every random number at its mean, */
  readonly meanValue: number | null;
  /** and the expected objective of that problem's first stage. */
  readonly meanValuePlan: number | null;
  /** The expected value of perfect information. */
  readonly evpi: number | null;
  /** The value of the stochastic solution. Null if the mean-value problem gives no plan that is feasible in every scenario. */
  readonly vss: number | null;
  /** The most by which the solves' gaps can leave `evpi` or `vss` off. */
  readonly tolerance: number;
  /** Why something is null. */
  readonly notes: readonly string[];
  readonly intervals: Intervals | null;
}

/** Statistical: about the whole model, from samples of it. */
export interface Intervals {
  readonly confidence: number;
  /** For the true optimum. An end is null if nothing limits it. */
  readonly optimum: readonly [low: number | null, high: number | null];
  /** The mean optimum of independent samples, which errs on the hopeful side. */
  readonly replications: Estimate;
  /** The true objective of the sample's plan, from fresh scenarios. */
  readonly plan: Estimate | null;
}

export interface Estimate {
  readonly mean: number;
  readonly halfWidth: number;
  /** Of the samples, or of the scenarios. */
  readonly count: number;
}

/** How the objective of a plan varies with the scenario. Those that cannot happen are left out. */
export interface ScenarioCosts {
  readonly kind: 'costs';
  readonly sense: Sense;
  readonly count: number;
  /** Null if some scenario has no solution. */
  readonly expected: number | null;
  readonly infeasible: number;
  readonly histogram: readonly Bin[];
  readonly worst: readonly ScenarioCost[];
}

export interface Bin {
  readonly from: number;
  readonly to: number;
  readonly probability: number;
  readonly count: number;
  /** The number of its worst scenario, from 1; 0 if it is empty. */
  readonly worst: number;
}

export interface ScenarioCost {
  readonly name: string;
  /** From 1. */
  readonly number: number;
  readonly probability: number;
  /** Of all stages. Null if it has no solution. */
  readonly objective: number | null;
}

export interface ScenarioValues extends ScenarioCost {
  readonly kind: 'scenario';
  /** The later stages' variables, under the core's names. */
  readonly solution: Solution | null;
  /** Of all stages. */
  readonly costs: readonly CostShare[];
}
