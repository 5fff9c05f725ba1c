import { countLeading } from '../model/binary-search';
import { drawFrom, uniform } from './draws';
import { countScenarios, type TwoStageModel } from './two-stage';

/** Scenarios that are drawn from the distribution, and weigh the same. */
export interface Sample {
  readonly size: number;
  readonly seed: number;
}

/** Works out any scenario from its number, so that none has to be stored. */
export class Scenarios {
  readonly count: number;
  /** Those of the scenario that was entered last. */
  readonly numbers: Float64Array;
  /** 1, unless a file's probabilities do not sum to it. */
  readonly totalProbability: number = 1;
  protected readonly outcomes: Int32Array;
  protected scenario = 0;
  /** For each outcome of a factor, the sum of the probabilities up to and including it. */
  private readonly cumulative: Float64Array;

  constructor(
    readonly model: TwoStageModel,
    readonly sample?: Sample,
  ) {
    const { factorStarts, factorOutcomes, probabilities } = model.distribution;
    this.count = sample?.size ?? countScenarios(model.distribution);
    this.numbers = model.numbers.slice();
    this.outcomes = new Int32Array(factorStarts.length - 1);
    this.cumulative = new Float64Array(factorOutcomes.length);
    for (let factor = 0; factor < this.outcomes.length; factor++) {
      for (let at = factorStarts[factor], sum = 0; at < factorStarts[factor + 1]; at++)
        this.cumulative[at] = sum += probabilities[factorOutcomes[at]];
      this.totalProbability *= this.cumulative[factorStarts[factor + 1] - 1];
    }
  }

  /** Puts a scenario's values into `numbers`, and returns its probability. */
  enter(scenario: number): number {
    const { factorStarts, factorOutcomes, probabilities } = this.model.distribution;
    const { outcomes, sample } = this;
    this.writeChanges(true);
    this.scenario = scenario;
    let probability = 1;
    // The scenario's number has one digit for each factor; the last factor changes fastest.
    for (let factor = outcomes.length - 1, rest = scenario; factor >= 0; factor--) {
      const size = factorStarts[factor + 1] - factorStarts[factor];
      outcomes[factor] = sample
        ? this.draw(factor, sample)
        : factorOutcomes[factorStarts[factor] + (rest % size)];
      rest = Math.floor(rest / size);
      probability *= probabilities[outcomes[factor]];
    }
    this.writeChanges(false);
    if (sample === undefined) return probability;
    this.drawNumbers(sample);
    return this.totalProbability / sample.size;
  }

  /** Of the scenario that was entered last: the name that its file gives it, or else its number. */
  get name(): string {
    const own = this.model.distribution.names?.[this.outcomes[0]];
    const number = String(this.scenario + 1);
    return own === undefined ? number : this.sample ? `${number} (${own})` : own;
  }

  /** The scenarios that cannot be told apart at a stage are one node there. */
  countNodes(stage: number): number {
    return stage === 0 ? 1 : this.count;
  }

  /** Among those of the stage, the node of the scenario that was entered last. */
  nodeAt(stage: number): number {
    return stage === 0 ? 0 : this.scenario;
  }

  /** The core's numbers, with the mean in each random slot that is wanted. It is infinite if the number can be. */
  meansOf(isWanted: (slot: number) => boolean): Float64Array {
    const { numbers, distribution } = this.model;
    const slots = new Set(distribution.changeSlots.filter(isWanted));
    if (slots.size === 0) return numbers;
    const means = numbers.slice();
    for (const slot of slots) means[slot] = 0;
    if (this.sample === undefined)
      this.outcomes.forEach((_, factor) => this.addMeansOfFactor(factor, slots, means));
    for (let scenario = 0; this.sample && scenario < this.count; scenario++) {
      this.enter(scenario);
      for (const slot of slots) means[slot] += this.numbers[slot] / this.count;
    }
    return means;
  }

  /** The same for costs that count once, as the first stage's do. Probabilities that do not sum to 1 leave the rest to the core's cost. */
  expectedCostsOf(isWanted: (slot: number) => boolean): Float64Array {
    const { totalProbability: total, model } = this;
    const means = this.meansOf(isWanted);
    if (total === 1 || means === model.numbers) return means;
    return means.map((mean, slot) =>
      mean === model.numbers[slot] ? mean : total * mean + (1 - total) * model.numbers[slot],
    );
  }

  /** The core's number counts only for the outcomes that keep it: it is often a placeholder, or an infinite bound. */
  private addMeansOfFactor(factor: number, slots: ReadonlySet<number>, means: Float64Array): void {
    const { factorStarts, factorOutcomes, probabilities, changeStarts, changeSlots, changeValues } =
      this.model.distribution;
    const total = this.cumulative[factorStarts[factor + 1] - 1];
    /** For each slot, the probability of the outcomes that change it. It is summed as `total` is, so the two can be equal. */
    const changed = new Map<number, number>();
    for (const outcome of factorOutcomes.subarray(factorStarts[factor], factorStarts[factor + 1])) {
      const probability = probabilities[outcome];
      for (let change = changeStarts[outcome]; change < changeStarts[outcome + 1]; change++) {
        const slot = changeSlots[change];
        if (!slots.has(slot)) continue;
        changed.set(slot, (changed.get(slot) ?? 0) + probability);
        if (probability > 0) means[slot] += (probability / total) * changeValues[change];
      }
    }
    for (const [slot, probability] of changed)
      if (probability < total) means[slot] += (1 - probability / total) * this.model.numbers[slot];
  }

  /** Gives an outcome of the factor, for the scenario that is being entered. */
  protected draw(factor: number, { seed }: Sample): number {
    const { factorStarts, factorOutcomes } = this.model.distribution;
    const [first, last] = [factorStarts[factor], factorStarts[factor + 1] - 1];
    const target = uniform(seed, this.scenario, factor) * this.cumulative[last];
    return factorOutcomes[
      first + countLeading(last - first, (index) => this.cumulative[first + index] <= target)
    ];
  }

  private drawNumbers({ seed }: Sample): void {
    const { laws, branchStages } = this.model.distribution;
    for (const { factor, law, changes } of laws) {
      const value = drawFrom(law, seed, this.nodeAt(branchStages[this.outcomes[factor]]), factor);
      for (const { slot, base, rate } of changes) this.numbers[slot] = base + rate * value;
    }
  }

  /** Makes the changes of the scenario that was entered last, or takes them back. */
  private writeChanges(isUndone: boolean): void {
    const { numbers, outcomes, model } = this;
    const { changeStarts, changeSlots, changeValues } = model.distribution;
    for (let factor = 0; factor < outcomes.length; factor++) {
      const end = changeStarts[outcomes[factor] + 1];
      for (let change = changeStarts[outcomes[factor]]; change < end; change++) {
        const slot = changeSlots[change];
        numbers[slot] = isUndone ? model.numbers[slot] : changeValues[change];
      }
    }
  }
}
