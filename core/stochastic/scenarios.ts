import { countLeading } from '../model/binary-search';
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
  private totalProbability = 1;
  private readonly outcomes: Int32Array;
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
    let probability = 1;
    // The scenario's number has one digit for each factor; the last factor changes fastest.
    for (let factor = outcomes.length - 1, rest = scenario; factor >= 0; factor--) {
      const size = factorStarts[factor + 1] - factorStarts[factor];
      const at = sample
        ? this.draw(factor, uniform(sample.seed, scenario, factor))
        : factorStarts[factor] + (rest % size);
      rest = Math.floor(rest / size);
      outcomes[factor] = factorOutcomes[at];
      probability *= probabilities[outcomes[factor]];
    }
    this.writeChanges(false);
    return sample ? this.totalProbability / sample.size : probability;
  }

  /** For each outcome, the summed probability of the scenarios that take it. Only a sample has to be gone through for that. */
  weightsOfOutcomes(): Float64Array {
    const { factorStarts, factorOutcomes, probabilities } = this.model.distribution;
    const weights = new Float64Array(probabilities.length);
    for (let scenario = 0; scenario < (this.sample?.size ?? 0); scenario++) {
      const probability = this.enter(scenario);
      for (const outcome of this.outcomes) weights[outcome] += probability;
    }
    for (let factor = 0; this.sample === undefined && factor < this.outcomes.length; factor++) {
      const ofOthers = this.totalProbability / this.cumulative[factorStarts[factor + 1] - 1];
      for (const outcome of factorOutcomes.subarray(factorStarts[factor], factorStarts[factor + 1]))
        weights[outcome] = ofOthers * probabilities[outcome];
    }
    return weights;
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

  private draw(factor: number, share: number): number {
    const { factorStarts } = this.model.distribution;
    const [first, last] = [factorStarts[factor], factorStarts[factor + 1] - 1];
    const target = share * this.cumulative[last];
    return first + countLeading(last - first, (index) => this.cumulative[first + index] <= target);
  }
}

/** A draw from [0, 1) that depends on its three keys alone, so every thread sees the same sample. */
function uniform(seed: number, scenario: number, factor: number): number {
  return (scramble(scramble(scramble(seed) + scenario) ^ scramble(~factor)) >>> 0) / 2 ** 32;
}

/** Every bit of the input changes about half the bits of the output. */
function scramble(value: number): number {
  value = Math.imul((value += 0x9e3779b9) ^ (value >>> 16), 0x85ebca6b);
  value = Math.imul(value ^ (value >>> 13), 0xc2b2ae35);
  return value ^ (value >>> 16);
}
