import {
  type Diagnostic,
  DiagnosticList,
  quote,
  type RelatedPlace,
} from '../core/formats/diagnostics';
import { homeOfColumn, spanOfRow } from '../core/formats/places';
import { describeBound, describeConflict, describeRunaway, RUNAWAY } from '../core/run/wording';
import type { ModelFile } from './model-file';
import type { ModelResult } from './results';

/** Of a conflict's rows, of its bounds, and of runaway variables. The panel lists more. */
const MOST_MARKED = 100;
const MOST_RELATED = 50;

/** The conflict or the runaway variables of the last run, each linked to the others. */
export function findingsOfResult(file: ModelFile, result: ModelResult): Diagnostic[] {
  const { conflict, runaway } = result.shown;
  const first = <Item>(items: readonly Item[] | null | undefined): Item[] =>
    items?.slice(0, MOST_MARKED) ?? [];
  const atColumn = (name: string, message: string): RelatedPlace[] =>
    file
      .called('column', name)
      .map((column) => ({ ...homeOfColumn(file.reading, column), message }));
  const places = [
    ...first(conflict?.rows).flatMap((name) =>
      first(file.called('row', name)).map((row) => ({
        ...spanOfRow(file.reading, row),
        message: `the row ${quote(name)}`,
      })),
    ),
    ...first(conflict?.bounds).flatMap((bound) =>
      atColumn(bound.column, `the bound ${describeBound(bound)}`),
    ),
    ...first(runaway).flatMap(({ column, rate }) =>
      atColumn(column, `${quote(column)} ${describeRunaway(rate)}`),
    ),
  ];
  if (places.length === 0) return [];

  const isStale = result.isStale(file.project);
  const opening = `${isStale ? 'Stale: before the latest edit, this helped' : 'This helps'} make the model ${conflict ? 'infeasible' : 'unbounded'}`;
  const verdict = conflict ? describeConflict(conflict) : RUNAWAY;
  const diagnostics = new DiagnosticList();
  for (const place of places) {
    diagnostics.report(
      conflict ? 'conflict' : 'runaway',
      place,
      `${opening}: ${place.message}. ${verdict}`,
      () => ({
        related: places.slice(0, MOST_RELATED).filter((other) => other !== place),
      }),
    );
  }
  return diagnostics
    .toArray()
    .map((found) => (isStale ? { ...found, severity: 'information' } : found));
}
