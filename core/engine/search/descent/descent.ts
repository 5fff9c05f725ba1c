import { tidyValues } from '../../../model/tidy-values';
import { findImpliedBounds } from '../../../prepare/implied-bounds';
import type { BlockAnswer } from '../../blocks/block-evaluator';
import type { Limits } from '../../lp/branching/node';
import { RelaxedMaster, type Sample } from '../../master/relaxed-master';
import type { Search } from '../search';
import type { MoveLimits } from './move-limits';

/** The share of the way to the master's solution at which the blocks are asked. */
const STEP = 0.5;
/** A step is as predicted if it gains this share of what the master expects of it. */
const AGREEMENT = 0.8;
/** The master follows the pool to within this share of what is left to gain, or of the run's tolerance. */
const PRECISION_SHARE_OF_GAIN = 0.05;
const PRECISION_SHARE_OF_TOLERANCE = 0.1;
/** A centre is paying penalties if it costs this many times the master's objective more. The capacities are then multiplied. */
const PENALISED_RATIO = 2;
const GENEROSITY = 1.6;
const WIDENING = 4;
const MOST_WIDENINGS = 8;

/** A point, with the blocks' answers there. */
export interface Trial {
  readonly point: Float64Array;
  readonly answers: readonly BlockAnswer[];
  /** With the price of the slacks. Infinite unless every block has an optimum. */
  readonly value: number;
}

/** What a descent minimises: some blocks with their share of the master's costs, within limits on x. */
export interface Scope extends Sample {
  readonly limits: Limits;
}

/**
 * Cutting planes in a trust region (Linderoth and Wright 2003) with in-out steps (Ben-Ameur and Neto
 * 2007). The master is solved within a box around the best point so far, the centre, and the blocks are asked at
 *
 *   centre + λ (x* - centre).
 *
 * It adds cuts and proves nothing.
 */
export class Descent {
  centre: Trial | undefined;
  /** What the master expected of its latest solution. */
  predicted = -Infinity;
  box: MoveLimits | undefined;
  /** Without them, the blocks must keep their boundaries. */
  slackPrices: Float64Array | undefined;
  /** A block has had no answer. With slacks, their prices are then too low to bound it. */
  hasBlockFailed = false;
  /** The cuts have foreseen the latest step, so it could have been longer. */
  wasAsPredicted = false;
  /** Others may solve it within other limits between two steps. */
  readonly relaxed: RelaxedMaster;
  /** The middle of the box: the centre, or else where the descent was started. */
  private anchor: Float64Array | undefined;
  private wasFruitless = false;
  private mayBeGenerous = true;

  constructor(
    private readonly search: Search,
    public scope: Scope,
  ) {
    this.relaxed = new RelaxedMaster(search.highs, search.master, search.pool, scope);
  }

  get value(): number {
    return this.centre?.value ?? Infinity;
  }

  /** What the master expects to gain within the box. */
  get gain(): number {
    return this.value - this.predicted;
  }

  /** Forgets the centre, whose value no longer holds. `point` must keep the master's rows. The blocks may have been asked there already. */
  async startAt(point: Float64Array, answers?: readonly BlockAnswer[]): Promise<void> {
    const trial = answers ? this.trialOf(point, answers) : (await this.ask(point, Infinity)).trial;
    this.centre = trial.value < Infinity ? trial : undefined;
    this.anchor = point;
    this.predicted = -Infinity;
    this.wasFruitless = false;
  }

  /** A bold step goes the whole way. Returns false if the master is infeasible, or nothing more can be learned. */
  async step(isBold = false): Promise<boolean> {
    const { centre, value } = this;
    const target = this.solveMaster();
    if (target === undefined) return false;
    // Only the master's own point makes progress certain, and keeps all its feasibility cuts.
    const isWholeStep = centre === undefined || this.wasFruitless || isBold;
    const { lower, upper } = this.scope.limits;
    const generous = this.generousPoint(target);
    if (generous) {
      const { trial } = await this.ask(generous);
      this.mayBeGenerous = trial.value < value;
      if (this.mayBeGenerous) [this.centre, this.anchor] = [trial, trial.point];
      return true;
    }
    this.mayBeGenerous = true;
    const { trial, newCuts } = await this.ask(
      tidyValues(
        isWholeStep
          ? target
          : centre.point.map((from, column) => from + STEP * (target[column] - from)),
        { columnLower: lower, columnUpper: upper },
      ),
    );
    const hasImproved = trial.value < value;
    if (centre) this.box?.adapt(centre.point, target, hasImproved);
    const expected = (isWholeStep ? 1 : STEP) * this.gain;
    this.wasAsPredicted =
      hasImproved && value < Infinity && value - trial.value >= AGREEMENT * expected;
    if (hasImproved) [this.centre, this.anchor] = [trial, trial.point];
    if (newCuts === 0 && !hasImproved && isWholeStep) return false;
    this.wasFruitless = newCuts === 0 && !isWholeStep;
    return true;
  }

  dispose(): void {
    this.relaxed.dispose();
  }

  /**
   * A centre that costs many times what the master expects is paying penalties. Cuts lead out of those only slowly,
   * since each solution of the master lies on their edge. More of every capacity leads out at once.
   */
  private generousPoint(target: Float64Array): Float64Array | undefined {
    const { centre, scope } = this;
    const { master } = this.search;
    const isPenalised = this.gain > PENALISED_RATIO * Math.abs(this.predicted);
    if (!centre || !this.slackPrices || !this.mayBeGenerous || !isPenalised) return undefined;
    const point = tidyValues(
      centre.point.map((from, column) => {
        const between = from + STEP * (target[column] - from);
        return master.isElastic[column] || between < 0 ? between : GENEROSITY * between;
      }),
      findImpliedBounds({
        ...master.rows,
        isInteger: new Uint8Array(master.size),
        columnLower: scope.limits.lower,
        columnUpper: scope.limits.upper,
      }),
    );
    return master.findBrokenRow(point) === undefined ? point : undefined;
  }

  private solveMaster(): Float64Array | undefined {
    const { relaxed, anchor, value, search, scope } = this;
    const { progress } = search;
    const precision = (objective: number): number =>
      Math.max(
        PRECISION_SHARE_OF_TOLERANCE * progress.toleranceAt(objective),
        value < Infinity && !this.wasFruitless ? PRECISION_SHARE_OF_GAIN * (value - objective) : 0,
      );
    for (let widenings = 0; ; widenings++) {
      if (widenings === MOST_WIDENINGS) this.box = undefined;
      const { lower, upper } =
        anchor && this.box ? this.box.around(anchor, scope.limits) : scope.limits;
      relaxed.restrict(lower, upper);
      const solution = relaxed.solve({ cutoff: Infinity, precision, isSteering: true });
      if (solution !== undefined) {
        this.predicted = solution.objective;
        return solution.point;
      }
      if (this.box === undefined) return undefined;
      this.box.widen(WIDENING);
    }
  }

  /** The solutions matter only for a new centre, and with slacks only for the few that are offered. */
  private async ask(
    point: Float64Array,
    toBeat = this.value,
  ): Promise<{ trial: Trial; newCuts: number }> {
    const { search, scope, slackPrices } = this;
    const below = slackPrices ? -Infinity : toBeat - this.ownCost(point);
    const { answers, newCuts } = await search.evaluateBlocks(
      point,
      scope.blocks,
      slackPrices,
      below,
    );
    return { trial: this.trialOf(point, answers), newCuts };
  }

  private trialOf(point: Float64Array, answers: readonly BlockAnswer[]): Trial {
    this.hasBlockFailed = answers.some(
      ({ status }) => status === 'failed' || status === 'unbounded',
    );
    const costs = answers.map(({ status, value }) => (status === 'optimal' ? value : Infinity));
    return { point, answers, value: costs.reduce((sum, cost) => sum + cost, this.ownCost(point)) };
  }

  private ownCost(point: Float64Array): number {
    const { master } = this.search;
    const { objectiveConstant } = master;
    return objectiveConstant + this.scope.costShare * (master.ownCost(point) - objectiveConstant);
  }
}
