import { formatCount } from '../../../core/formats/counts';
import type { FinishedEvent } from '../../../core/run/events';
import {
  describeBound,
  describeConflict,
  describeRunaway,
  RUNAWAY,
} from '../../../core/run/wording';
import { element } from '../shared/dom';
import { answerSections } from './answer-view';
import type { RunData } from './run-data';
import { sourceLink } from './send';
import { ValuesList, whyNoValues } from './values-list';

const MOST_LISTED = 500;

/** The decisions, the objective by family and all values; or, for a model that has none, the conflict or the variables that run away. */
export class SolutionTab {
  private readonly explanation = element('div', 'explanation');
  private readonly answer = element('div', 'answer');
  private readonly list = new ValuesList({
    label: 'The solution',
    className: 'solution',
    headings: ['Variable', 'Value', 'Reduced cost'],
    place: 'column',
  });
  readonly root = element('div', 'result', this.explanation, this.answer, this.list.root);
  private explained: unknown;

  show(run: RunData): void {
    const { solution, summary, result, answer, isRunning } = run;
    const state = solution ?? answer ?? isRunning;
    if (state === this.explained) return;
    this.explained = state;
    const isStochastic = summary.model?.scenarios !== undefined;
    this.explanation.replaceChildren(...(solution ? [] : explain(result, whyNoValues(run))));
    this.answer.replaceChildren(...(answer ? answerSections(answer, isStochastic) : []));
    this.list.show(solution, isStochastic ? 'first-stage variable' : 'variable');
  }
}

function explain(result: FinishedEvent | undefined, otherwise: string): Node[] {
  const list = <Item>(
    title: string,
    items: readonly Item[],
    describe: (item: Item) => (Node | string)[],
  ): Node[] =>
    items.length === 0
      ? []
      : [
          element('h3', '', title),
          element(
            'ul',
            '',
            ...items.slice(0, MOST_LISTED).map((item) => element('li', '', ...describe(item))),
          ),
          element(
            'p',
            'dim',
            items.length > MOST_LISTED
              ? `And ${formatCount(items.length - MOST_LISTED)} more, which an export of the whole run lists.`
              : '',
          ),
        ];
  if (result?.conflict) {
    return [
      element('p', '', describeConflict(result.conflict)),
      ...list('Rows', result.conflict.rows, (row) => [sourceLink(row, { row })]),
      ...list('Bounds', result.conflict.bounds, (bound) => [
        sourceLink(describeBound(bound), { column: bound.column }),
      ]),
    ];
  }
  if (result?.runaway)
    return [
      element('p', '', RUNAWAY),
      ...list('Variables', result.runaway, ({ column, rate }) => [
        sourceLink(column, { column }),
        ` ${describeRunaway(rate)}`,
      ]),
    ];
  return [element('p', 'dim', otherwise)];
}
