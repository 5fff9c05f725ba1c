import { formatCount } from '../../../core/formats/counts';
import {
  describeNearlyZero,
  describeShare,
  nonzerosOf,
  withRestSummed,
} from '../../../core/run/answer';
import type { RunAnswer } from '../../../core/run/checkpoint';
import type { CostShare, Solution } from '../../../core/run/events';
import { formatNumber } from '../../../core/run/format-values';
import { element } from '../shared/dom';
import { sourceLink } from './send';

const MOST_DECISIONS = 200;
const MOST_FAMILIES = 12;
const MOST_IN_A_LINE = 4;

/** The master's values beside the objective by family. */
export function answerSections(
  { decisions, costs }: RunAnswer,
  isStochastic: boolean,
): HTMLElement[] {
  return [
    ...(decisions?.names.length
      ? [decisionsSection(decisions, isStochastic ? 'First stage' : 'Decisions')]
      : []),
    ...(costs?.length ? [costsSection(costs)] : []),
  ];
}

/** The same in two lines, for above the charts. */
export function answerInBrief({ decisions, costs }: RunAnswer, open: () => void): HTMLElement[] {
  const line = (
    title: string,
    pairs: readonly (readonly [string, string])[],
    count: number,
  ): HTMLElement[] => {
    const more = element(
      'button',
      'link',
      count > pairs.length ? `and ${formatCount(count - pairs.length)} more` : 'Show',
    );
    more.addEventListener('click', open);
    const items = pairs.map(([name, value]) =>
      element('span', '', `${name} `, element('strong', '', value)),
    );
    return count === 0 ? [] : [element('p', '', element('span', 'dim', title), ...items, more)];
  };
  const decided = decisions
    ? nonzerosOf(decisions).clear.sort(([, left], [, right]) => Math.abs(right) - Math.abs(left))
    : [];
  const shares = costs ?? [];
  return [
    ...line(
      'Decisions',
      decided.slice(0, MOST_IN_A_LINE).map(([name, value]) => [name, formatNumber(value, 5)]),
      decided.length,
    ),
    ...line(
      'Objective',
      shares
        .slice(0, MOST_IN_A_LINE)
        .map(({ family, value }) => [
          family,
          describeShare(value, shares) || formatNumber(value, 5),
        ]),
      shares.length,
    ),
  ];
}

export function costsSection(costs: readonly CostShare[]): HTMLElement {
  const shown = withRestSummed(costs, MOST_FAMILIES);
  const largest = Math.max(...shown.map(({ value }) => Math.abs(value)));
  const rows = shown.map(({ family, value }) => {
    const bar = element('div', 'share', describeShare(value, costs) || '\u00a0');
    bar.style.setProperty('--share', `${(100 * Math.abs(value)) / largest}%`);
    return [family, formatNumber(value, 7), bar];
  });
  return element('section', 'costs', element('h2', '', 'Objective by family'), plainTable(rows));
}

/** The first cell of each row names it. */
export function plainTable(
  rows: readonly (readonly (Node | string)[])[],
  headings?: readonly string[],
): HTMLElement {
  const head = headings
    ? [element('thead', '', element('tr', '', ...headings.map((text) => element('th', '', text))))]
    : [];
  const body = rows.map((cells) =>
    element('tr', '', ...cells.map((cell, at) => element(at === 0 ? 'th' : 'td', '', cell))),
  );
  const holder = element(
    'div',
    'plain-table',
    element('table', '', ...head, element('tbody', '', ...body)),
  );
  holder.tabIndex = 0;
  return holder;
}

function decisionsSection(decisions: Solution, title: string): HTMLElement {
  const { clear: decided, nearlyZero } = nonzerosOf(decisions);
  const rows = decided
    .slice(0, MOST_DECISIONS)
    .map(([name, value]) => [sourceLink(name, { column: name }), formatNumber(value, 7)]);
  const listed = decided.length > MOST_DECISIONS ? `, the first ${MOST_DECISIONS} shown` : '';
  const count = ` ${formatCount(decided.length)} of ${formatCount(decisions.names.length)} not 0${listed}`;
  return element(
    'section',
    'decisions',
    element('h2', '', title, element('span', 'dim', count)),
    plainTable(rows),
    ...(nearlyZero.length > 0
      ? [element('p', 'dim nearly-zero', describeNearlyZero(nearlyZero))]
      : []),
  );
}
