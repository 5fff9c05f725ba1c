import { describe, expect, it } from 'vitest';
import { decompose, UNDECLARED } from '../../../core/decomposition/decompose';
import { cheapestCost, extractBlocks } from '../../../core/engine/blocks/block-data';
import type { Model } from '../../../core/model/model';
import { MASTER } from '../../../core/model/parts';
import { isSameArray, lineOf } from '../../../core/model/sparse-matrix';
import { withBudgets } from '../../../core/prepare/budgets';
import { asLinear } from '../../../core/prepare/constructs';
import { findFlowBounds } from '../../../core/prepare/flow-bounds';
import { findImpliedBounds } from '../../../core/prepare/implied-bounds';
import { asMinimization } from '../../../core/prepare/minimization';
import { withNoiseRelaxed } from '../../../core/prepare/noise';
import { withRoundedSidesWidened } from '../../../core/prepare/rounded-sides';
import { findScale, scaled } from '../../../core/prepare/scaling';
import { withTightenedRows } from '../../../core/prepare/tightening';
import { findVariableBounds } from '../../../core/prepare/variable-bounds';
import { decimalModel } from '../../support/decimal-models';
import { breaksSomeSolution, type Reading, termsOf } from '../../support/lost-solutions';
import { ModelDraft, type Term } from '../../support/model-draft';
import { Random, times } from '../../support/random';

const MODELS = Number(process.env.DECIMAL_MODELS ?? 400) / 4;
const FIRST = Number(process.env.FIRST_SEED ?? 0);

/** What a step says of every solution: terms <= Σ limits. */
type Claim = [terms: Term[], ...limits: number[]];
type Step = (seed: number) => { draft: ModelDraft; claims: Claim[] };

/** The rows and bounds in which `after` differs from `before`. */
function changes(before: Model, after: Model): Claim[] {
  const claims: Claim[] = [];
  after.rowLower.forEach((lower, row) => {
    const line = lineOf(after.matrix, row);
    const isNew = !isSameArray(line.values, lineOf(before.matrix, row).values);
    if (isNew || lower !== before.rowLower[row]) claims.push([termsOf(line, -1), -lower]);
    if (isNew || after.rowUpper[row] !== before.rowUpper[row])
      claims.push([termsOf(line), after.rowUpper[row]]);
  });
  after.columnLower.forEach((lower, column) => {
    const upper = after.columnUpper[column];
    if (lower !== before.columnLower[column]) claims.push([[[column, -1]], -lower]);
    if (upper !== before.columnUpper[column]) claims.push([[[column, 1]], upper]);
  });
  return claims.filter((claim) => !claim.includes(Infinity));
}

const ofModel =
  (step: (model: Model) => Model, draw = (seed: number) => decimalModel(seed).draft): Step =>
  (seed) => {
    const draft = draw(seed);
    return { draft, claims: changes(draft.toModel(), step(draft.toModel())) };
  };

const decimalOf = (random: Random, low: number, high: number) =>
  Number(random.between(low, high).toFixed(2));

function noisyModel(seed: number) {
  const { noisy } = decimalModel(seed);
  // The exact solver takes no negative variable.
  for (const column of noisy.columns) column.lower = Math.abs(column.lower);
  return noisy;
}

/** Two jobs, of which one goes first. */
function disjunction(seed: number) {
  const random = new Random(seed);
  const draft = new ModelDraft();
  const [a, b] = times(2, (at) => draft.addColumn(`start${at}`, 1, 0, decimalOf(random, 5, 9)));
  const first = draft.addColumn('first', 0, 0, 1, true);
  const big = 10 ** random.integer(5, 9);
  const terms: Term[] = [
    [a, 1],
    [b, -1],
    [first, big],
  ];
  draft.addRow('order', -Infinity, terms, Number((big - random.between(1, 4)).toFixed(2)));
  return draft;
}

const gates: Step = (seed) => {
  const { draft } = decimalModel(seed);
  if (draft.rows.length === 0) return { draft, claims: [] };
  // Otherwise a flow's cycles are left out, which keeps only some optimal solution.
  draft.sense = 'minimize';
  for (const column of draft.columns) column.cost = -1;
  const binary = draft.addColumn('on', 0, 0, 1, true);
  const row = draft.rows.length - 1;
  const constructs = { sets: [], semiContinuous: [], indicators: [{ row, binary, value: 1 }] };
  const { model } = asLinear({ ...draft.toModel(), constructs } as Model, constructs as never);
  const [{ terms, lower, upper }] = draft.rows.slice(row);
  // The row stays for its numbers, and holds nothing.
  const idle = draft.addColumn('idle', 0);
  draft.rows[row].terms = [...terms, [idle, 1], [draft.addColumn('idle', 0), -1]];
  const claims = times(model.rowLower.length - row - 1, (gate): Claim => {
    const [slack] = lineOf(model.matrix, row + 1 + gate).indices;
    const way = model.columnNames[slack].endsWith('(over)') ? 1 : -1;
    const own = terms.map(([column, value]): Term => [column, way * value]);
    return [own, way > 0 ? upper : -lower, model.rowUpper[row + 1 + gate]];
  });
  return { draft, claims };
};

const budgets: Step = (seed) => {
  const { draft } = decimalModel(seed);
  if (draft.rows.length === 0) return { draft, claims: [] };
  draft.rows.splice(0, draft.rows.length - 1);
  const model = draft.toModel();
  const extended = withBudgets({
    model,
    decomposition: decompose(model, undefined, Int32Array.of(0)),
  }).model;
  const claims = times(extended.rowLower.length - 1, (share): Claim[] => {
    const line = lineOf(extended.matrix, 1 + share);
    const budget = model.cost.length + share;
    return [
      [termsOf(line).slice(0, -1), extended.columnUpper[budget]],
      [termsOf(line, -1).slice(0, -1), -extended.columnLower[budget]],
    ];
  });
  return { draft, claims: claims.flat() };
};

/** Several sources that all send through one arc. */
const flowBounds: Step = (seed) => {
  const random = new Random(seed);
  const draft = new ModelDraft();
  const trunk = draft.addColumn('trunk', 1);
  const arcs = times(random.integer(1, 4), (source): Term => {
    const arc = draft.addColumn(`arc${source}`, 1);
    const supply = decimalOf(random, 0.1, 3);
    draft.addRow(`source${source}`, supply, [[arc, random.pick([1, 1, 0.1, 3])]], supply);
    return [arc, -1];
  });
  draft.addRow('hub', 0, [[trunk, 1], ...arcs], 0);
  const [most] = findFlowBounds(draft.toModel(), new Uint8Array(draft.columns.length));
  return { draft, claims: [[[[trunk, 1]], most]] };
};

/** Flows that share a capacity, which comes in small and large modules. */
const variableBounds: Step = (seed) => {
  const random = new Random(seed);
  const draft = new ModelDraft();
  const modules = [decimalOf(random, 0.5, 2), decimalOf(random, 40, 90)].map((size): Term => [
    draft.addColumn('modules', 1, 0, 2, true),
    -size,
  ]);
  const flows = times(2, (): Term => [
    draft.addColumn('flow', 1, 0, decimalOf(random, 3, 6)),
    decimalOf(random, 1, 5),
  ]);
  draft.addRow('capacity', -Infinity, [...flows, ...modules], 0);
  const model = draft.toModel();
  const { matrix, columns } = findVariableBounds(model, model.isInteger)!;
  return { draft, claims: times(columns.length, (row) => [termsOf(lineOf(matrix, row)), 0]) };
};

/** It rests on the rows that become bounds in the block. */
const cheapestCosts: Step = (seed) => {
  const { draft } = decimalModel(seed);
  const model = draft.toModel();
  const assignment = Int32Array.from(model.isInteger, (flag) => (flag ? MASTER : UNDECLARED));
  const { master, blocks } = decompose(model, assignment);
  const ofMaster = (bounds: Float64Array) => Float64Array.from(master.columns, (at) => bounds[at]);
  const claims = extractBlocks(model, master.columns, blocks).map((block, at): Claim => [
    Array.from(blocks[at].columns, (column) => [column, -model.cost[column]]),
    -cheapestCost(block, ofMaster(model.columnLower), ofMaster(model.columnUpper)),
  ]);
  return { draft, claims };
};

const withImplied = (model: Model) => ({ ...model, ...findImpliedBounds(model) });
const BOTH: Reading[] = ['doubles', 'decimals'];

describe('in exact arithmetic, no solution is lost by', () =>
  it.each<[string, Step, Reading[]]>([
    ['implied bounds', ofModel(withImplied), BOTH],
    ['tightening', ofModel(withTightenedRows), BOTH],
    [
      'tightening with implied bounds',
      ofModel((model) => withTightenedRows(model, findImpliedBounds(model))),
      BOTH,
    ],
    ['tightening a big-M in a side', ofModel(withTightenedRows, disjunction), BOTH],
    ['widening a big-M in a side', ofModel(withRoundedSidesWidened, disjunction), BOTH],
    ['relaxing noise', ofModel(withNoiseRelaxed, noisyModel), ['doubles']],
    ["an indicator's big-M", gates, BOTH],
    ["a budget's bounds", budgets, BOTH],
    ['bounds on flows', flowBounds, BOTH],
    ['variable bounds', variableBounds, ['doubles']],
    ['the least that a block can cost', cheapestCosts, ['doubles']],
  ])('%s', { timeout: 0 }, (_, step, readings) => {
    const losses: string[] = [];
    let count = 0;
    for (let seed = FIRST; seed < FIRST + MODELS; seed++) {
      const { draft, claims } = step(seed);
      for (const [terms, ...limits] of claims.filter((claim) => !claim.includes(Infinity))) {
        count++;
        for (const reading of readings)
          if (breaksSomeSolution(draft, terms, limits, reading))
            losses.push(`seed ${seed}, ${reading}: ${terms.join(' ')} <= ${limits.join(' + ')}`);
      }
    }
    expect(losses).toEqual([]);
    expect(count).toBeGreaterThan(MODELS / 4);
  }));

it('scaling changes no digit', () => {
  let count = 0;
  for (let seed = FIRST; seed < FIRST + MODELS; seed++) {
    const model = asMinimization(decimalModel(seed).noisy.toModel());
    const scale = findScale(model);
    if (scale === undefined) continue;
    count++;
    const inverse = {
      columnUnits: scale.columnUnits.map((unit) => 1 / unit),
      rowFactors: scale.rowFactors.map((factor) => 1 / factor),
    };
    expect(scaled(scaled(model, scale), inverse), `seed ${seed}`).toEqual(model);
    const factors = [...scale.columnUnits, ...scale.rowFactors];
    expect(factors.every((factor) => 2 ** Math.round(Math.log2(factor)) === factor)).toBe(true);
  }
  expect(count).toBeGreaterThan(MODELS / 10);
});
