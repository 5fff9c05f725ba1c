import { diagnose, SECONDS_WORTH_A_REMEDY } from '../../../core/run/diagnosis';
import type { FromRunPage } from '../../../core/protocol/view-messages';
import { SUGGESTION_LABELS } from '../../../core/run/wording';
import { button, element } from '../shared/dom';
import type { RunData } from './run-data';
import { send } from './send';

/** The engine's suggestion, or else the diagnosis of the run, with the button that acts on it. */
export class Advice {
  private readonly text = element('span');
  private action: FromRunPage | undefined;
  private readonly actionButton = button(
    'lightbulb',
    '',
    () => this.action && send(this.action),
    'secondary',
  );
  readonly root = element('p', 'advice', this.text, this.actionButton);

  show({ notices, summary, isRunning }: RunData, canSolve: boolean): void {
    const notice = notices.findLast(({ suggestion }) => suggestion !== undefined);
    const diagnosis =
      isRunning && summary.seconds < SECONDS_WORTH_A_REMEDY ? undefined : diagnose(summary);
    // Advice to give up speaks of a moment, and the diagnosis of the whole run replaces it.
    const isOverruled = notice?.suggestion === 'solve-directly' && !isRunning;
    const refusal = summary.final?.type === 'refused' ? summary.final : undefined;
    const suggestion = refusal?.suggestion ?? (isOverruled ? undefined : notice?.suggestion);
    const remedy = diagnosis?.remedy;
    const label = suggestion ? SUGGESTION_LABELS[suggestion] : remedy?.label;

    this.action = suggestion
      ? { type: 'suggestion', suggestion }
      : remedy && { type: 'remedy', label: remedy.label };
    this.text.textContent = (suggestion ? notice?.message : diagnosis?.message) ?? '';
    this.root.hidden = this.text.textContent === '' && label === undefined;
    this.root.className = `advice ${label && !refusal ? 'callout' : 'dim'}`;
    this.actionButton.hidden = label === undefined || !canSolve;
    this.actionButton.title =
      !suggestion && remedy && 'option' in remedy
        ? `Changes the setting benders.${remedy.option}, and solves again.`
        : '';
    if (this.actionButton.textContent !== (label ?? ''))
      this.actionButton.replaceChildren(this.actionButton.children[0], label ?? '');
  }
}
