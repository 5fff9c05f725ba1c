import { formatCount } from '../../formats/counts';
import { quote } from '../../formats/diagnostics';
import type { Model } from '../../model/model';
import { lineOf } from '../../model/sparse-matrix';
import type { Risk } from '../../prepare/risks';
import { formatNumber } from '../../run/format-values';
import type { PreparedPlan } from '../plan/prepare-plan';

const MOST_NAMED = 3;

/** What the log says of the model's numbers before it is solved: which are a risk, and the remedy. */
export function describeRisks({ judged, risks, removedRisks }: PreparedPlan): string[] {
  const notices = Object.entries(REMEDIES).flatMap(([kind, remedy]) => {
    const ofKind = risks.filter((risk) => risk.kind === kind);
    return ofKind.length > 0 ? [`Risky numbers: ${listRisks(judged, ofKind)}. ${remedy}`] : [];
  });
  if (removedRisks.length > 0)
    notices.push(
      `Tightening and scaling have taken care of these numbers: ${listRisks(judged, removedRisks)}. ` +
        'For other solvers, use a smaller big-M, or units that bring them nearer to each other.',
    );
  return notices;
}

const REMEDIES: Readonly<Record<Risk['kind'], string>> = {
  'big-m':
    'Use the smallest big-M that is true, or bound the other variables of the row so that it can be worked out.',
  'wide-row': "Change a variable's units, or remove a term that is only noise.",
  'wide-costs':
    'Use the smallest penalty that does its job, or larger units for the cheap variables.',
  'huge-integer': 'Give it a smaller bound, count it in larger units, or make it continuous.',
};

function listRisks(model: Model, risks: readonly Risk[]): string {
  const named = risks.slice(0, MOST_NAMED).map((risk) => describeRisk(model, risk));
  if (risks.length > named.length)
    named.push(`and ${formatCount(risks.length - named.length)} more`);
  return named.join('; ');
}

function describeRisk(model: Model, risk: Risk): string {
  const term = (value: number, column: number): string =>
    `${formatSize(value)} on ${quote(model.columnNames[column])}`;
  if (risk.kind === 'huge-integer')
    return `the integer ${quote(model.columnNames[risk.column])} can run into the millions or beyond`;
  const { small, large } = risk;
  if (risk.kind === 'wide-costs')
    return `the costs run from ${term(model.cost[small], small)} to ${term(model.cost[large], large)}`;
  const { indices, values } = lineOf(model.matrix, risk.row);
  const inRow = (column: number): string => term(values[indices.indexOf(column)], column);
  return `row ${quote(model.rowNames[risk.row])} has ${inRow(large)} beside ${inRow(small)}`;
}

/** A constant this many times the rest of the objective widens a relative gap by as much. */
const SWALLOWING_RATIO = 10;

/** For a run that has ended within `tolerance` of `objective`, both in the model's own sense. */
export function describeSwallowedGap(
  objective: number,
  constant: number,
  tolerance: number,
  gap: number,
): string | undefined {
  const rest = Math.abs(objective - constant);
  if (
    Math.abs(objective) < SWALLOWING_RATIO * rest ||
    tolerance > gap * Math.abs(objective) ||
    gap === 0
  )
    return undefined;
  return (
    `The objective's constant of ${formatNumber(constant)} swallows the gap: ${formatNumber(100 * gap, 3)}% of the objective is ${formatNumber(tolerance, 3)}, ` +
    `and all that the variables add is ${formatNumber(objective - constant, 6)}. Remove the constant, or set the gap to 0 and use the absolute gap.`
  );
}

function formatSize(value: number): string {
  const size = Number(Math.abs(value).toPrecision(4));
  return size >= 1e6 ? size.toExponential().replace('+', '') : formatNumber(size);
}
