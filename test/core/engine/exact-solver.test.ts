import { expect, it } from 'vitest';
import { solveExactly } from '../../support/exact-solver';
import { generate } from '../../support/families';
import { ModelDraft } from '../../support/model-draft';
import { solveWithHighs } from '../../support/reference';

it.each(['facility 3 4 1 1', 'facility 4 3 2 2', 'facility 5 4 1 3'])(
  'the exact referee agrees with HiGHS on the tame %s',
  (description) => {
    const draft = generate(description);
    const { objective } = solveWithHighs(draft.toModel()) as { objective: number };
    expect(solveExactly(draft)).toEqual({
      status: 'optimal',
      objective: expect.closeTo(objective, 5),
    });
  },
);

it('the exact referee is not misled by a big-M, and reads decimals as written', () => {
  const draft = new ModelDraft();
  const open = draft.addColumn('open', 100, 0, 1, true);
  const [left, right] = [draft.addColumn('left', -1, 0, 0.1), draft.addColumn('right', 1, 0, 0.7)];
  draft.addRow(
    'need',
    0.8,
    [
      [left, 1],
      [right, 1],
    ],
    Infinity,
  );
  draft.addRow(
    'switch',
    -Infinity,
    [
      [right, 1],
      [open, -1e14],
    ],
    0,
  );
  expect(solveExactly(draft)).toEqual({ status: 'optimal', objective: 100.6 });
  draft.rows[0].lower = 0.800000000000001;
  expect(solveExactly(draft)).toEqual({ status: 'infeasible' });
});
