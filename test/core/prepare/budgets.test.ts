import { describe, expect, it } from 'vitest';
import { decompose, UNDECLARED } from '../../../core/decomposition/decompose';
import { exportPartition } from '../../../core/decomposition/export-partition';
import type { Plan } from '../../../core/engine/plan/plan';
import { planProject } from '../../../core/engine/plan/plan-project';
import { findViolation } from '../../../core/model/check-solution';
import { MASTER } from '../../../core/model/parts';
import { withBudgets, withBudgetValues } from '../../../core/prepare/budgets';
import { withRowsShared } from '../../../core/project/complete-partition';
import { writePart } from '../../../core/project/write-project';
import { resolveOptions } from '../../../core/run/options';
import { lpText } from '../../support/findings';
import { findingsOf, projectOf } from '../../support/projects';
import { times } from '../../support/random';
import { BENDERS_METHODS, lp, solveHere } from '../../support/solve-here';

describe('budgets', () => {
  const share = (row: string) => {
    const model = lp(
      `min / x + a + b + c / st / own: a + b >= 1 / cap: ${row} / bounds / a <= 4 / c <= 3`,
    );
    const assignment = Int32Array.of(MASTER, UNDECLARED, UNDECLARED, UNDECLARED);
    return withBudgets({ model, decomposition: decompose(model, assignment, Int32Array.of(1)) });
  };

  it.each([
    ['2 a - c + x <= 7', -Infinity, 0],
    ['2 a - c + x >= 7', 0, Infinity],
    ['2 a - c + x = 7', 0, 0],
    ['1 <= 2 a - c + x <= 7', 0, 0],
  ])('share out %s', (row, lower, upper) => {
    const { model, decomposition } = share(row);
    expect(model.columnNames.slice(4)).toEqual(['cap@1', 'cap@2']);
    expect([[...model.rowLower.subarray(2)], [...model.rowUpper.subarray(2)]]).toEqual([
      [lower, lower],
      [upper, upper],
    ]);
    expect([...model.columnLower.subarray(4), ...model.columnUpper.subarray(4)]).toEqual(
      [0, -3, 8, 0].map((bound) => expect.closeTo(bound, 12)),
    );
    expect([[...decomposition.master.columns], [...decomposition.master.rows]]).toEqual([
      [0, 4, 5],
      [1],
    ]);

    const values = withBudgetValues(model, Float64Array.of(2, 3, 0, 1));
    expect([[...values.subarray(4)], findViolation(model, values)]).toEqual([[6, -1], undefined]);
  });

  it('are not made for a row within one block', () => {
    expect(share('a + b + x <= 7').model.columnNames).toHaveLength(4);
  });
});

describe('a master that the user gave, with a row that spans its blocks', () => {
  // Eight days need 10 each. 48 may come from gas at 1, with a plant of 6 at 2; the other 32 are bought at 3.
  const days = (write: (day: number) => string, joint: string) => times(8, write).join(joint);
  const text = `\\ @master size\n${lpText(
    `min / 2 size + ${days((day) => `gas${day} + 3 buy${day} + 9 short${day} + spill${day}`, ' + ')} / st / ` +
      `${days((day) => `most${day}: gas${day} - size <= 0 / need${day}: gas${day} + buy${day} + short${day} - spill${day} = 10`, ' / ')} / ` +
      `co2: ${days((day) => `gas${day}`, ' + ')} <= 48`,
  )}`;

  it.each(BENDERS_METHODS)(
    'is solved in blocks by %s, and told in its own names',
    async (method) => {
      const plan = planProject(
        await projectOf({ 'm.lp': text }),
        resolveOptions({ method }),
      ) as Plan;
      const run = await solveHere(plan, { method, gap: 0 });
      expect(run).toMatchObject({
        status: 'optimal',
        objective: expect.closeTo(156, 5),
        blocks: 8,
        partition: 'comment',
      });
      expect(run.solution!.names).toHaveLength(33);
      expect(plan.summary.shape).toEqual({
        counts: '1 capacity, 8 blocks, 1 row shared out',
        names: 'linking the blocks: size; shared out: co2',
      });
    },
  );

  it.each(['dec', 'ann'] as const)('comes back from a .%s file with no warning', async (format) => {
    const { reading, decomposition } = withRowsShared(await projectOf({ 'm.lp': text }));
    const exported = exportPartition(reading, decomposition, format) as { text: string };
    const again = await projectOf({
      'm.lp': text.replace(/.*\n/, ''),
      [`m.${format}`]: exported.text,
    });
    expect([again.decomposition, findingsOf(again)]).toEqual([decomposition, []]);
  });

  it('opens its master as an LP with the budgets', async () => {
    const written = writePart(withRowsShared(await projectOf({ 'm.lp': text })), MASTER);
    expect(written).toMatchObject({ text: expect.stringMatching(/co2:.*co2@1.*co2@2[^]*<= 48/) });
  });
});
