import { Float64List, Int32List } from '../../model/growing-arrays';
import type { Law } from '../../stochastic/laws';
import type { Distribution, RandomNumber } from '../../stochastic/two-stage';
import { relatedTo, quote, type DiagnosticList, type Span } from '../diagnostics';
import { LIMITS } from '../limits';
import type { CoreNumbers } from './core-numbers';
import type { Change } from './random-entries';

/** Files give probabilities to a few digits, so sums this near to 1 pass. */
const PROBABILITY_SLACK = 1e-5;

export interface Factor {
  /** As a message calls it. */
  readonly title: string;
  readonly span: Span;
  readonly outcomes: number[];
  /** Its outcomes branch from each other at stages of their own. Those of another factor become known together. */
  readonly isTree: boolean;
}

export interface Outcome {
  readonly probability: number;
  /** It starts as a copy of this one, or of the core. */
  readonly parent?: number;
  /** When it becomes known. If this is not said, that is when it first matters. */
  readonly stage?: number;
}

/** Collects outcomes, and keeps of each only where it differs from the core. */
export class DistributionBuilder {
  private readonly factors = new Map<string, Factor>();
  private readonly factorOfSlot = new Map<number, Factor>();
  private readonly probabilities = new Float64List();
  private readonly changeStarts = new Int32List();
  private readonly changeSlots = new Int32List();
  private readonly changeValues = new Float64List();
  private readonly branchStages: number[] = [];
  private readonly parents = new Int32List();
  private readonly laws = new Map<Factor, Omit<RandomNumber, 'factor'>>();
  private open:
    | {
        readonly factor: Factor;
        readonly stage: number | undefined;
        readonly inherited: Map<number, number>;
        readonly own: Map<number, number>;
      }
    | undefined;

  constructor(
    private readonly numbers: CoreNumbers,
    private readonly diagnostics: DiagnosticList,
    private readonly periods: readonly string[],
  ) {
    this.changeStarts.push(0);
  }

  get hasOpenOutcome(): boolean {
    return this.open !== undefined;
  }

  factor(key: string, title: string, span: Span, isTree = false): Factor {
    const factor = this.factors.get(key) ?? { title, span, outcomes: [], isTree };
    this.factors.set(key, factor);
    return factor;
  }

  /** Returns its number. */
  openOutcome(factor: Factor, { probability, parent, stage }: Outcome): number {
    this.closeOutcome();
    const inherited = new Map<number, number>();
    if (this.changeSlots.length > LIMITS.differences) {
      const message = `The outcomes differ from the core in more than ${LIMITS.differences} numbers, which is the limit.`;
      this.diagnostics.reportOnce('limit-exceeded', factor.span, message);
    } else if (parent !== undefined) {
      for (
        let change = this.changeStarts.items[parent];
        change < this.changeStarts.items[parent + 1];
        change++
      )
        inherited.set(this.changeSlots.items[change], this.changeValues.items[change]);
    }
    this.open = { factor, stage, inherited, own: new Map() };
    this.branchStages.push(stage ?? Infinity);
    this.parents.push(factor.isTree ? (parent ?? -1) : -1);
    factor.outcomes.push(this.probabilities.length);
    this.probabilities.push(probability);
    return this.probabilities.length - 1;
  }

  add(changes: readonly Change[]): void {
    if (this.open === undefined) return;
    const { factor, own } = this.open;
    const rival = changes
      .map(({ slot }) => this.factorOfSlot.get(slot) ?? factor)
      .find((owner) => owner !== factor);
    if (rival !== undefined) {
      const message = `This number is already random in ${rival.title}, and cannot follow two independent distributions.`;
      return this.diagnostics.report('duplicate-entry', changes[0].span, message, () =>
        relatedTo('The other one.', rival.span),
      );
    }
    const repeated = changes.find(
      ({ slot }, index) =>
        own.has(slot) || changes.findIndex((other) => other.slot === slot) < index,
    );
    if (repeated)
      this.diagnostics.report(
        'repeated-value',
        repeated.span,
        'This outcome already gives this number. The last one counts: remove one.',
      );
    for (const change of changes) {
      this.checkTime(change);
      this.factorOfSlot.set(change.slot, factor);
      own.set(change.slot, change.value);
    }
  }

  /** The open outcome is its factor's only one, and has the law's mean. */
  addLaw(law: Law, mean: number, changes: readonly (Change & { readonly rate: number })[]): void {
    if (this.open === undefined) return;
    this.laws.set(this.open.factor, {
      law,
      changes: changes.map(({ slot, value, rate }) => ({ slot, base: value - rate * mean, rate })),
    });
    this.add(changes);
  }

  closeOutcome(): void {
    if (this.open === undefined) return;
    const { factor, inherited: values, own } = this.open;
    for (const [slot, value] of own) values.set(slot, value);
    for (const [slot, value] of values) {
      if (value === this.numbers.valueOf(slot) && !this.laws.has(factor)) continue;
      this.changeSlots.push(slot);
      this.changeValues.push(value);
    }
    this.changeStarts.push(this.changeSlots.length);
    this.open = undefined;
  }

  finish(): Distribution {
    this.closeOutcome();
    const factors = [...this.factors.values()];
    const factorStarts = new Int32Array(factors.length + 1);
    factors.forEach(
      ({ outcomes }, index) => (factorStarts[index + 1] = factorStarts[index] + outcomes.length),
    );
    if (this.diagnostics.errorCount === 0) for (const factor of factors) this.checkSum(factor);
    return {
      factorStarts,
      factorOutcomes: Int32Array.from(factors.flatMap(({ outcomes }) => outcomes)),
      probabilities: this.probabilities.toArray(),
      changeStarts: this.changeStarts.toArray(),
      changeSlots: this.changeSlots.toArray(),
      changeValues: this.changeValues.toArray(),
      branchStages: this.finishStages(factors),
      parents: this.parents.toArray(),
      laws: factors.flatMap((own, factor) => {
        const law = this.laws.get(own);
        return law ? [{ ...law, factor }] : [];
      }),
    };
  }

  /** A row or a bound must be known by its own stage. */
  private checkTime({ slot, value, stage, isCost, span }: Change): void {
    const { open, branchStages, periods } = this;
    if (open === undefined || stage === 0) return;
    const last = branchStages.length - 1;
    const isNew =
      this.laws.has(open.factor) ||
      value !== (open.inherited.get(slot) ?? this.numbers.valueOf(slot));
    if (open.stage === undefined) branchStages[last] = Math.min(branchStages[last], stage);
    else if (stage < open.stage && !isCost && isNew) {
      const message = `This number is needed in period ${quote(periods[stage])}, but becomes known only in ${quote(periods[open.stage])}. Name the earlier period, or move the number.`;
      this.diagnostics.report('invalid-stage', span, message);
    }
  }

  private finishStages(factors: readonly Factor[]): Int32Array {
    const stages = Int32Array.from(this.branchStages, (stage) =>
      Math.max(1, Math.min(stage, this.periods.length - 1)),
    );
    for (const { outcomes } of factors.filter(({ isTree }) => !isTree)) {
      const earliest = outcomes.reduce(
        (least, outcome) => Math.min(least, stages[outcome]),
        Infinity,
      );
      for (const outcome of outcomes) stages[outcome] = earliest;
    }
    return stages;
  }

  private checkSum({ title, span, outcomes }: Factor): void {
    const sum = outcomes.reduce((total, outcome) => total + this.probabilities.items[outcome], 0);
    if (sum === 0) {
      this.diagnostics.report(
        'invalid-probability',
        span,
        `The probabilities of ${title} are all 0.`,
      );
    } else if (Math.abs(sum - 1) > PROBABILITY_SLACK) {
      const message = `The probabilities of ${title} sum to ${Number(sum.toPrecision(8))}, not 1. They are used as they are written.`;
      this.diagnostics.report('probability-sum', span, message);
    }
  }
}
