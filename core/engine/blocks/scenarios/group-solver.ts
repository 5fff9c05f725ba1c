import { AccurateSum } from '../../../model/accurate-sum';
import { TOLERANCES } from '../../../model/tolerances';
import { findViolationInBoth } from '../../../prepare/prepare';
import type { Highs } from '../../lp/highs';
import { type ScenarioGroups, scenariosOfGroup } from '../../plan/scenario-groups';
import { Backoff } from '../../progress/backoff';
import { type BlockAnswer, type BlockRequest, claimOf, withEffortShared } from '../block-evaluator';
import { CutSum } from '../cut-sum';
import { Subproblem } from '../subproblem';
import { type Bunch, Bunches } from './bunches';
import { KeptBases } from './kept-bases';
import type { Piece } from './piece';
import { Pieces } from './pieces';

/** Bunching pays while there are at least this many scenarios to a bunch. */
const LEAST_BUNCH_SIZE = 2;
const LONGEST_PAUSE = 1000;
const SCENARIOS_BETWEEN_INTERRUPTIONS = 16;

/** What the scenarios of a group have said so far, each weighed by its probability. */
interface Total {
  readonly value: AccurateSum;
  readonly bound: AccurateSum;
  /** What HiGHS's integer search claims beyond it. */
  claimed: number;
  readonly cut: CutSum;
  /** Every scenario's solution has passed the check. */
  isChecked: boolean;
}

/** Solves groups of scenarios with one LP, which becomes each scenario in turn. */
export class GroupSolver {
  private readonly pieces: Pieces;
  private readonly bases = new KeptBases();
  private subproblem: Subproblem | undefined;
  /** The first stage's values, and then a scenario's. */
  private readonly values: Float64Array;
  private readonly ownValues: Float64Array;
  private readonly bunching = new Backoff(LONGEST_PAUSE);

  constructor(
    private readonly highs: Highs,
    private readonly groups: ScenarioGroups,
    private readonly throwIfInterrupted: () => void,
  ) {
    const { firstStage, secondStage } = groups.model;
    this.pieces = new Pieces(groups);
    this.values = new Float64Array(firstStage.columns.length + secondStage.columns.length);
    this.ownValues = this.values.subarray(firstStage.columns.length);
  }

  /** The solution is the group's cost alone, and is given only if every scenario's own has passed the check. */
  evaluate(group: number, request: BlockRequest): BlockAnswer {
    const { template } = this.pieces;
    this.values.set(request.point);
    if (request.wantsEach) return this.solveEach(group, request);
    const mayBunch =
      template.isConvex &&
      !request.isStrict &&
      !(template.hasIntegers && (request.wantsSolution || request.strengthenWithin)) &&
      this.groups.scenariosAGroup > LEAST_BUNCH_SIZE &&
      this.bunching.claimTurn();
    return (
      (mayBunch ? this.solve(group, request, new Bunches(template.slots)) : undefined) ??
      (this.solve(group, request) as BlockAnswer)
    );
  }

  dispose(): void {
    this.subproblem?.dispose();
  }

  /** Gives nothing if a bunch's cut falls short. */
  private solve(group: number, request: BlockRequest, bunches?: Bunches): BlockAnswer | undefined {
    const { pieces, bases } = this;
    const { from, to } = scenariosOfGroup(this.groups, group, pieces.scenarios.count);
    const total: Total = {
      value: new AccurateSum(),
      bound: new AccurateSum(),
      claimed: 0,
      cut: new CutSum(request.point.length),
      isChecked: true,
    };
    let trouble: BlockAnswer | undefined;
    for (let scenario = from; scenario < to; scenario++) {
      if ((scenario - from) % SCENARIOS_BETWEEN_INTERRUPTIONS === 0) this.throwIfInterrupted();
      const piece = pieces.enter(scenario);
      const subproblem = this.takeUp(piece);
      bases.restore(scenario, subproblem);
      const isBunched = bunches && this.addToBunch(bunches, piece, subproblem, request);
      const answer = isBunched
        ? undefined
        : subproblem.evaluate(withEffortShared(request, to - from, pieces.probability));
      bases.keep(scenario, subproblem);
      if (answer === undefined) continue;
      if (answer.status === 'infeasible') return this.asInfeasible(answer, group, scenario);
      if (answer.status === 'optimal') this.addAnswer(total, answer, piece, request);
      else if (trouble?.status !== 'failed') trouble = answer;
    }
    if (trouble !== undefined) return trouble;
    if (bunches && !this.addBunches(total, bunches.all, to - from, request)) return undefined;

    const { value } = total.value;
    const bound = total.bound.value - Number.EPSILON * total.bound.magnitude;
    return {
      status: 'optimal',
      value,
      bound,
      ...(total.claimed > 0 && { claimedBound: bound + total.claimed }),
      cuts: [total.cut.finish(group)],
      ...(request.wantsSolution && { solution: Float64Array.of(total.isChecked ? value : NaN) }),
    };
  }

  private solveEach(group: number, request: BlockRequest): BlockAnswer {
    const { pieces } = this;
    const { from, to } = scenariosOfGroup(this.groups, group, pieces.scenarios.count);
    let excess = 0;
    const each = new Float64Array(to - from).map((_, at) => {
      const piece = pieces.enter(from + at);
      const answer = this.takeUp(piece).evaluate(request);
      if (answer.status === 'infeasible') return Infinity;
      if (answer.solution) this.ownValues.set(answer.solution);
      if (!answer.solution || !this.passesCheck(piece)) return NaN;
      excess += pieces.probability * Math.max(0, answer.value - claimOf(answer));
      return answer.value;
    });
    return { status: 'optimal', value: excess, bound: 0, cuts: [], each };
  }

  private takeUp({ block }: Piece): Subproblem {
    const { subproblem: earlier } = this;
    if (earlier?.takeUp(block)) return earlier;
    const subproblem = new Subproblem(this.highs, block, 0);
    const places = earlier?.places;
    if (places) subproblem.startFrom(places);
    earlier?.dispose();
    return (this.subproblem = subproblem);
  }

  /** Returns false if the scenario needs a solve with a proof of its own. */
  private addToBunch(
    bunches: Bunches,
    piece: Piece,
    subproblem: Subproblem,
    request: BlockRequest,
  ): boolean {
    const { isFromTemplate, probability, scenarios } = this.pieces;
    const cost = isFromTemplate ? subproblem.solveUnproven(request, this.ownValues) : undefined;
    if (cost === undefined || (request.wantsSolution && !this.passesCheck(piece))) return false;
    bunches.of(subproblem.basisKey).add(probability, cost, scenarios.numbers);
    return true;
  }

  private addAnswer(total: Total, answer: BlockAnswer, piece: Piece, request: BlockRequest): void {
    const { probability } = this.pieces;
    total.value.add(probability, answer.value);
    total.bound.add(probability, answer.bound);
    total.claimed += probability * (claimOf(answer) - answer.bound);
    total.cut.add(answer.cuts[0], probability);
    if (!request.wantsSolution || !total.isChecked) return;
    if (answer.solution) this.ownValues.set(answer.solution);
    total.isChecked = answer.solution !== undefined && this.passesCheck(piece);
  }

  /** Returns false if one of them costs more than its mean does. */
  private addBunches(
    total: Total,
    bunches: readonly Bunch[],
    scenarios: number,
    request: BlockRequest,
  ): boolean {
    const numbers = this.groups.model.numbers.slice();
    const atMean = { ...request, wantsSolution: false, core: undefined };
    const areTight = bunches.every((bunch) => {
      bunch.writeMeans(numbers);
      const mean = this.takeUp(this.pieces.template.fill(numbers)).evaluate(atMean);
      const probability = bunch.probability.value;
      const { value, magnitude } = bunch.cost;
      const allowed = TOLERANCES.strictSolver * magnitude + TOLERANCES.cancellation * probability;
      if (mean.status !== 'optimal' || Math.abs(value - probability * mean.value) > allowed)
        return false;
      // The means are rounded, as the proof's own terms are.
      const [cut] = mean.cuts;
      const uncertainty = cut.uncertainty ?? 0;
      total.value.add(value);
      total.bound.add(probability, mean.bound - uncertainty);
      total.cut.add({ ...cut, uncertainty: 2 * uncertainty }, probability);
      return true;
    });
    this.bunching.endTurn(areTight && LEAST_BUNCH_SIZE * bunches.length <= scenarios);
    return areTight;
  }

  private passesCheck({ original, prepared }: Piece): boolean {
    return findViolationInBoth(original, prepared, this.values) === undefined;
  }

  private asInfeasible(answer: BlockAnswer, group: number, scenario: number): BlockAnswer {
    const offset = scenario * this.groups.model.secondStage.rows.length;
    const cuts = answer.cuts
      .filter(({ kind }) => kind === 'feasibility' || this.groups.scenariosAGroup === 1)
      .map((cut) =>
        cut.kind === 'feasibility'
          ? { ...cut, block: group, rows: cut.rows?.map((row) => row + offset) }
          : new CutSum(this.values.length).add(cut, this.pieces.probability).finish(group),
      );
    return { ...answer, cuts };
  }
}
