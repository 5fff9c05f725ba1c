import { countLeading } from '../model/binary-search';
import { uniform } from './draws';
import { type Sample, Scenarios } from './scenarios';
import { isMultiStage, type StochasticModel } from './two-stage';

/** Outcomes of one factor that cannot be told apart at some stage. */
interface Bundle {
  /** Among the factor's bundles at that stage. */
  readonly rank: number;
  readonly outcomes: number[];
  /** The sums of their probabilities. */
  readonly cumulative: number[];
}

/** What is known at one stage. */
interface Level {
  readonly bundleOfOutcome: readonly Bundle[];
  /** For each factor. */
  readonly bundleCounts: readonly number[];
}

export function scenariosOf(model: StochasticModel, sample?: Sample): Scenarios {
  return new (isMultiStage(model) ? ScenarioTree : Scenarios)(model, sample);
}

/**
 * The scenarios of a model with more than two stages. A sample is drawn as a tree too (conditional
 * sampling), with about as many branches at each stage: on paths of their own, decisions would know their future.
 */
class ScenarioTree extends Scenarios {
  private readonly levels: readonly Level[];
  private readonly nodeCounts: readonly number[];

  constructor(model: StochasticModel, sample?: Sample) {
    super(model, sample);
    this.levels = model.stages.map((_, stage) => levelAt(model, stage));
    this.nodeCounts = sample
      ? this.countsOfSample(sample)
      : this.levels.map(({ bundleCounts }) => bundleCounts.reduce((all, count) => all * count, 1));
  }

  override countNodes(stage: number): number {
    return this.nodeCounts[stage];
  }

  override nodeAt(stage: number): number {
    const { nodeCounts, outcomes } = this;
    if (this.sample === undefined) {
      const { bundleOfOutcome, bundleCounts } = this.levels[stage];
      return outcomes.reduce(
        (node, outcome, factor) => node * bundleCounts[factor] + bundleOfOutcome[outcome].rank,
        0,
      );
    }
    let node = this.scenario;
    for (let later = nodeCounts.length - 1; later > stage; later--)
      node = Math.floor((node * nodeCounts[later - 1]) / nodeCounts[later]);
    return node;
  }

  /** Each node draws among the outcomes that its parent has left open. */
  protected override draw(factor: number, { seed }: Sample): number {
    const { factorStarts, factorOutcomes } = this.model.distribution;
    let outcome = factorOutcomes[factorStarts[factor]];
    for (let stage = 1; stage < this.levels.length; stage++) {
      if (!this.splits(factor, stage)) continue;
      const { outcomes, cumulative } = this.levels[stage - 1].bundleOfOutcome[outcome];
      const share = uniform(seed, this.nodeAt(stage), factor + stage * factorStarts.length);
      const target = share * cumulative[outcomes.length - 1];
      outcome = outcomes[countLeading(outcomes.length - 1, (at) => cumulative[at] <= target)];
    }
    return outcome;
  }

  private splits(factor: number, stage: number): boolean {
    return this.levels[stage].bundleCounts[factor] > this.levels[stage - 1].bundleCounts[factor];
  }

  /** It branches only at the stages where something becomes known. */
  private countsOfSample({ size }: Sample): number[] {
    const { laws, branchStages, factorStarts, factorOutcomes } = this.model.distribution;
    const reveals = this.levels.map(
      ({ bundleCounts }, stage) =>
        stage > 0 &&
        (bundleCounts.some((_, factor) => this.splits(factor, stage)) ||
          laws.some(({ factor }) => branchStages[factorOutcomes[factorStarts[factor]]] === stage)),
    );
    const upTo = (stage: number): number => reveals.slice(0, stage + 1).filter(Boolean).length;
    const last = reveals.length - 1;
    return reveals.map((_, stage) =>
      stage === last ? size : Math.round(size ** (upTo(stage) / (upTo(last) || 1))),
    );
  }
}

function levelAt({ distribution }: StochasticModel, stage: number): Level {
  const { factorStarts, factorOutcomes, probabilities, branchStages, parents } = distribution;
  const bundleOfOutcome = new Array<Bundle>(probabilities.length);
  const bundleCounts = Array.from(factorStarts.subarray(1), (end, factor) => {
    let ofCore: Bundle | undefined;
    let count = 0;
    const open = (): Bundle => ({ rank: count++, outcomes: [], cumulative: [] });
    // A parent comes before its children.
    for (const outcome of factorOutcomes.subarray(factorStarts[factor], end)) {
      let bundle: Bundle;
      if (branchStages[outcome] <= stage) bundle = open();
      else bundle = parents[outcome] < 0 ? (ofCore ??= open()) : bundleOfOutcome[parents[outcome]];
      bundle.outcomes.push(outcome);
      bundle.cumulative.push((bundle.cumulative.at(-1) ?? 0) + probabilities[outcome]);
      bundleOfOutcome[outcome] = bundle;
    }
    return count;
  });
  return { bundleOfOutcome, bundleCounts };
}
