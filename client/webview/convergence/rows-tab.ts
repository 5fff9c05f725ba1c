import { describePrices } from '../../../core/run/wording';
import { button, element } from '../shared/dom';
import type { RunData } from './run-data';
import { send } from './send';
import { ValuesList } from './values-list';

const MEANING = "A dual is the objective's rate of change with the row's side.";

/** The duals and slacks of the rows, or the button that finds them. */
export class RowsTab {
  private readonly remark = element('p', 'dim remark');
  private readonly find = button('tag', 'Find the prices', () => send({ type: 'find-prices' }));
  private readonly list = new ValuesList({
    label: 'The rows',
    className: 'priced-rows',
    headings: ['Row', 'Dual', 'Slack'],
    place: 'row',
  });
  readonly root = element(
    'div',
    'result',
    this.remark,
    element('div', '', this.find),
    this.list.root,
  );

  show(run: RunData, canSolve: boolean): void {
    const { answer, rows, hasSolution } = run;
    this.list.show(rows, 'row');
    this.find.hidden = !canSolve || !hasSolution || answer?.prices !== null;
    this.remark.textContent = answer?.prices
      ? `${MEANING} ${describePrices(answer.prices)}`
      : whyNone(run);
  }
}

function whyNone({ hasSolution, notices, isRunning }: RunData): string {
  if (isRunning) return 'Prices can be shown here when the run has ended.';
  if (!hasSolution) return 'This run has no solution, and so no prices.';
  return (
    notices.findLast(({ message }) => message.startsWith('There are no prices'))?.message ??
    'This run did not ask for prices. Finding them solves again from its plan. The setting benders.duals asks in every run.'
  );
}
