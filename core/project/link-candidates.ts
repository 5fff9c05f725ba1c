import { countOf } from '../formats/counts';
import { type DiagnosticList, quote } from '../formats/diagnostics';
import { replacement } from '../formats/edits';
import type { Link } from '../formats/xpansion/read-structure';
import type { Model } from '../model/model';

/** Candidate → its column, from the lines about one problem. Xpansion goes by the number, so a name that disagrees is a fault. */
export function findCandidates(
  model: Model,
  links: readonly Link[],
  diagnostics: DiagnosticList,
): Map<string, number> {
  const { columnNames } = model;
  const columns = new Map<string, number>();
  const taken = new Set<number>();
  for (const { problem, candidate, column: number } of links) {
    const column = Number(number.text);
    const [name, file] = [quote(candidate.text), quote(problem.text)];
    const named =
      columnNames[column] === candidate.text ? column : columnNames.indexOf(candidate.text);
    if (named >= 0 && named !== column)
      diagnostics.report(
        'invalid-partition',
        number,
        `In ${file}, ${name} is the column ${named}, not ${column}.`,
        () => ({ fixes: [replacement(number, String(named))] }),
      );
    else if (column >= columnNames.length)
      diagnostics.report(
        'invalid-partition',
        number,
        `${file} has only ${countOf(columnNames.length, 'column')}, which count from 0.`,
      );
    else if (columns.has(candidate.text) || taken.has(column))
      diagnostics.report(
        'duplicate-entry',
        candidate,
        `An earlier line about ${file} has this candidate or this column. Remove one.`,
      );
    else taken.add(column);
    columns.set(candidate.text, column);
  }
  return columns;
}

/** A subproblem's column → the master's. */
export function linkCopies(
  master: { readonly model: Model; readonly candidates: ReadonlyMap<string, number> },
  model: Model,
  links: readonly Link[],
  diagnostics: DiagnosticList,
): Map<number, number> {
  const own = findCandidates(model, links, diagnostics);
  const copies = new Map<number, number>();
  for (const { problem, candidate } of links) {
    const [copy, original] = [
      own.get(candidate.text) as number,
      master.candidates.get(candidate.text),
    ];
    const name = quote(candidate.text);
    if (original === undefined) {
      const message = `No line gives ${name} a column of the master. Add one.`;
      diagnostics.reportOnce('unknown-name', candidate, message, undefined, name);
      continue;
    }
    copies.set(copy, original);
    const isNarrower =
      model.columnLower[copy] > master.model.columnLower[original] ||
      model.columnUpper[copy] < master.model.columnUpper[original] ||
      model.isInteger[copy] > master.model.isInteger[original] ||
      model.constructs?.semiContinuous.includes(copy);
    if (isNarrower) {
      const message = `${quote(problem.text)} allows ${name} fewer values than the master does. Only the master's bounds and type count, since it fixes the copies.`;
      diagnostics.reportOnce('narrower-copy', candidate, message, undefined, name);
    }
  }
  const linked = new Set(own.values());
  for (const [column, name] of model.columnNames.entries()) {
    if (!master.candidates.has(name) || own.has(name) || linked.has(column)) continue;
    const [{ problem }] = links;
    const message = `${quote(problem.text)} has a column ${quote(name)}, but no line links it to that candidate. So the problem chooses it freely, and does not pay for it.`;
    diagnostics.report('unlinked-candidate', problem, message);
  }
  return copies;
}
