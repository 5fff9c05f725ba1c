import { describe, expect, it } from 'vitest';
import { type Cut, safeConstant } from '../../../core/engine/blocks/cut';
import { CutSum } from '../../../core/engine/blocks/cut-sum';
import { MasterFormulation } from '../../../core/engine/master/formulation';
import { tightenCut } from '../../../core/engine/master/tighten-cut';
import { withoutTinyTerms } from '../../../core/engine/master/without-tiny-terms';
import { CapacityRows } from '../../../core/engine/search/cuts/capacity-rows';
import { findIntegerCut } from '../../../core/engine/search/cuts/integer-cuts';
import { findMirCut } from '../../../core/engine/search/cuts/mir';
import { numbersBelow } from '../../../core/model/submodel';
import { breaksSomeSolution, termsOf, vectorOf } from '../../support/lost-solutions';
import { ModelDraft, type Term } from '../../support/model-draft';
import { Random, times } from '../../support/random';

const MODELS = Number(process.env.DECIMAL_MODELS ?? 400) / 4;
const FIRST = Number(process.env.FIRST_SEED ?? 0);

/** Three integers and a continuous variable, and cuts on them that the draft holds as rows. */
class Case {
  readonly draft = new ModelDraft();
  readonly random: Random;

  constructor(seed: number, mostSteps = 3) {
    const random = (this.random = new Random(seed));
    times(3, () => {
      const lower = random.pick([0, 0, 1]);
      this.draft.addColumn('x', 0, lower, lower + random.integer(1, mostSteps), true);
    });
    this.draft.addColumn('y', 0, random.pick([0, 0.3]), this.decimal(2, 9));
  }

  get master() {
    const model = this.draft.toModel();
    const part = { columns: numbersBelow(4), rows: numbersBelow(model.rowLower.length) };
    return new MasterFormulation(model, part);
  }

  decimal(low: number, high: number) {
    return Number(this.random.between(low, high).toFixed(2)) || 0.1;
  }

  /** With an `estimate`, that column is its α. */
  addCut(estimate?: number, sizes = [1, 1, 1, 1]): Cut {
    const terms = sizes.map((size, column): Term => [column, size * this.decimal(-9, 6)]);
    const constant = this.decimal(-3, 12);
    const own: Term[] = estimate === undefined ? [] : [[estimate, -1]];
    this.draft.addRow('cut', -Infinity, [...terms, ...own], -constant);
    const kind = estimate === undefined ? 'feasibility' : 'optimality';
    return { kind, block: 0, constant, slope: vectorOf(terms) };
  }

  /** `estimates` are the terms that the cut bounds from below. */
  isBrokenBy(cut: Omit<Cut, 'block' | 'kind'>, estimates: Term[] = []) {
    const negated = estimates.map(([column, weight]): Term => [column, -weight]);
    const terms = [...termsOf(cut.slope), ...negated];
    return breaksSomeSolution(this.draft, terms, [-safeConstant(cut)], 'doubles');
  }
}

/** Gives nothing if the step has changed nothing, and otherwise whether it has lost a solution. */
const STEPS: Record<string, (seed: number) => boolean | undefined> = {
  'tightening a cut': (seed) => {
    const own = new Case(seed, 1);
    const { master } = own;
    const least = own.decimal(0, 3);
    const estimate = seed % 2 ? own.draft.addColumn('α', 0, least) : undefined;
    master.estimateLower = Float64Array.of(least);
    const cut = own.addCut(estimate, [10 ** own.random.integer(0, 6), 1, 1, 1]);
    const tightened = tightenCut(cut, master);
    if (tightened === cut) return undefined;
    return own.isBrokenBy(tightened, estimate === undefined ? [] : [[estimate, 1]]);
  },
  'mixed-integer rounding': (seed) => {
    const own = new Case(seed);
    const { master } = own;
    const { slope, constant } = own.addCut();
    const points = times(20, () =>
      master.columnLower.map((lower, at) => own.random.between(lower, master.columnUpper[at])),
    );
    const cuts = points.flatMap(
      (point) => findMirCut({ terms: slope, limit: -constant }, point, master) ?? [],
    );
    return cuts.length > 0 ? own.isBrokenBy(cuts[0]) : undefined;
  },
  'a sum of cuts': (seed) => {
    const own = new Case(seed);
    const { master } = own;
    const sum = new CutSum(master.size);
    const estimates = times(3, (): Term => [own.draft.addColumn('α', 0), own.decimal(0.1, 1)]);
    for (const [estimate, weight] of estimates) sum.add(own.addCut(estimate), weight);
    return own.isBrokenBy(sum.finish(0, master), estimates);
  },
  'putting integers in place of a capacity': (seed) => {
    const own = new Case(seed);
    const modules = times(2, (column): Term => [column, -own.decimal(1, 4)]);
    own.draft.addRow('built', -Infinity, [[3, own.decimal(2, 5)], ...modules], own.decimal(0, 1));
    const capacities = new CapacityRows(own.master);
    const { slope, constant } = own.addCut();
    if (slope.values[3] > 0) return undefined;
    const { terms, limit } = capacities.withIntegers({ terms: slope, limit: -constant });
    return own.isBrokenBy({ slope: terms, constant: -limit });
  },
  'dropping tiny terms': (seed) => {
    const own = new Case(seed);
    const { master } = own;
    const { slope, constant } = own.addCut(undefined, [1e-11, 1, 1, 1e-12]);
    const row = { terms: vectorOf(termsOf(slope), -1), lower: constant, factor: 1 };
    const { terms, lower } = withoutTinyTerms(row, master);
    return own.isBrokenBy({ slope: vectorOf(termsOf(terms), -1), constant: lower });
  },
  'an integer L-shaped cut': (seed) => {
    const own = new Case(seed, 1);
    const { master, draft, random } = own;
    const estimate = draft.addColumn('α', 0);
    const relaxed = own.addCut(estimate, [1, 1, 1]);
    const point = master.columnLower.map((lower) => lower + random.integer(0, 1));
    const cost = own.decimal(5, 30);
    // α >= cost at the point, and far less one step away.
    const steps = times(3, (column): Term => {
      const isAtLower = point[column] === master.columnLower[column];
      return [column, isAtLower ? 1024 : -1024];
    });
    const atPoint = steps.reduce((sum, [column, rate]) => sum + rate * point[column], 0);
    const one = draft.addColumn('one', 0, 1, 1);
    draft.addRow('known', cost, [[estimate, 1], ...steps, [one, -atPoint]], Infinity);
    const cut = findIntegerCut(relaxed, cost, point, numbersBelow(3), master);
    return cut && own.isBrokenBy(cut, [[estimate, 1]]);
  },
};

describe('in exact arithmetic, no solution is lost by', () =>
  it.each(Object.entries(STEPS))('%s', { timeout: 0 }, (_, step) => {
    const results = times(MODELS, (at) => step(FIRST + at));
    expect(results.flatMap((isLost, at) => (isLost ? [FIRST + at] : []))).toEqual([]);
    expect(results.filter((isLost) => isLost === false).length).toBeGreaterThan(MODELS / 5);
  }));
