import { Emitter } from 'vscode-languageserver';
import {
  type Diagnostic,
  DiagnosticList,
  type RelatedPlace,
  type Span,
  quote,
} from '../core/formats/diagnostics';
import { declarationsOf, spanOfColumn, spanOfRow } from '../core/formats/places';
import type { Model } from '../core/model/model';
import { hashOfModel } from '../core/project/model-hash';
import type { Project } from '../core/project/project';
import type { Conflict } from '../core/run/events';
import {
  denoised,
  describeBound,
  describeConflict,
  describeRunaway,
  RUNAWAY,
} from '../core/run/format-values';
import type { ShownResult } from '../core/run/server-requests';
import { nameInCore } from '../core/stochastic/expand';
import { TOLERANCES } from '../core/model/tolerances';
import type { ModelFile } from './model-file';
import { normalUri, resolveBeside } from './sources';

/** A solution of a million values takes about 100 MB here. */
const MOST_RESULTS = 8;
/** Of a conflict's rows, of its bounds, and of runaway variables. The panel lists more. */
const MOST_MARKED = 100;
const MOST_RELATED = 50;

/** The latest result of each model, for showing in its text. */
export class Results {
  private readonly byModel = new Map<string, ModelResult>();
  private readonly emitter = new Emitter<void>();
  readonly onDidChange = this.emitter.event;

  /** `uri` is that of the model's own file: for SMPS, the core. */
  set(uri: string, shown: ShownResult | null): void {
    this.byModel.delete(normalUri(uri));
    if (shown) this.byModel.set(normalUri(uri), new ModelResult(shown));
    for (const key of [...this.byModel.keys()].slice(0, -MOST_RESULTS)) this.byModel.delete(key);
    this.emitter.fire();
  }

  of({ document, project }: ModelFile): ModelResult | undefined {
    return this.byModel.get(normalUri(resolveBeside(document.uri, project.files[0].name)));
  }
}

/** A result holds names, not places, so it follows the text through edits. It is stale while the text differs from what was solved. */
export class ModelResult {
  private readonly values = new Map<string, number>();
  private slacks: Map<string, number> | undefined;
  private readonly staleness = new WeakMap<Project, boolean>();

  constructor(readonly shown: ShownResult) {
    const values = new Float64Array(Uint8Array.from(Buffer.from(shown.values, 'base64')).buffer);
    if (values.length > 0)
      shown.names.split('\n').forEach((name, column) => this.values.set(name, values[column]));
  }

  isStale(project: Project): boolean {
    const isStale = this.staleness.get(project) ?? hashOfModel(project) !== this.shown.modelHash;
    this.staleness.set(project, isStale);
    return isStale;
  }

  valueOf(column: string): number | undefined {
    const value = this.values.get(column);
    return value === undefined ? undefined : denoised(value);
  }

  /** The distance to the row's nearer side, in the model that was solved. */
  slackOf(project: Project, row: string): number | undefined {
    if (!this.isStale(project)) this.slacks ??= this.findSlacks(project.reading.model);
    return this.slacks?.get(row);
  }

  /** The conflict or the runaway variables, each linked to the others. */
  findingsIn(file: ModelFile): Diagnostic[] {
    const { conflict, runaway } = this.shown;
    const diagnostics = new DiagnosticList();
    const places = conflict
      ? placesOfConflict(file, conflict)
      : (runaway ?? [])
          .slice(0, MOST_MARKED)
          .flatMap(({ column, rate }) =>
            placeOfColumn(file, column, `${quote(column)} ${describeRunaway(rate)}`),
          );
    if (places.length === 0) return [];
    const isStale = this.isStale(file.project);
    const state = conflict ? 'infeasible' : 'unbounded';
    const opening = isStale
      ? `Stale: before the latest edit, this helped make the model ${state}`
      : `This helps make the model ${state}`;
    const verdict = conflict ? describeConflict(conflict) : RUNAWAY;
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

  private findSlacks({
    matrix,
    columnNames,
    rowNames,
    rowLower,
    rowUpper,
  }: Model): Map<string, number> {
    const point = Float64Array.from(columnNames, (name) => this.values.get(name) ?? NaN);
    const slacks = new Map<string, number>();
    const repeated = new Set<string>();
    rowNames.forEach((name, row) => {
      let [activity, size] = [0, 1];
      for (let entry = matrix.starts[row]; entry < matrix.starts[row + 1]; entry++) {
        const term = matrix.values[entry] * point[matrix.indices[entry]];
        activity += term;
        size = Math.max(size, Math.abs(term));
      }
      const slack = Math.min(activity - rowLower[row], rowUpper[row] - activity);
      if (slacks.has(name)) repeated.add(name);
      slacks.set(name, slack <= TOLERANCES.strictSolver * size ? 0 : slack);
    });
    // A name that two rows share could show one's slack beside the other. An SMPS solution has no second stage.
    for (const [name, slack] of slacks)
      if (repeated.has(name) || !Number.isFinite(slack) || this.values.size === 0)
        slacks.delete(name);
    return slacks;
  }
}

function placesOfConflict(file: ModelFile, { rows, bounds }: Conflict): RelatedPlace[] {
  const rowPlaces = rows
    .slice(0, MOST_MARKED)
    .flatMap((name) =>
      file
        .rowsCalled(
          file.project.twoStage && file.names.row(name) === undefined ? nameInCore(name) : name,
        )
        .map((row) => ({ ...spanOfRow(file.reading, row), message: `the row ${quote(name)}` })),
    );
  return [
    ...rowPlaces,
    ...bounds
      .slice(0, MOST_MARKED)
      .flatMap((bound) => placeOfColumn(file, bound.column, `the bound ${describeBound(bound)}`)),
  ];
}

function placeOfColumn(
  { names, reading, project }: ModelFile,
  name: string,
  message: string,
): RelatedPlace[] {
  const column = names.column(name) ?? (project.twoStage && names.column(nameInCore(name)));
  const span: Span | undefined =
    column === undefined
      ? undefined
      : (declarationsOf(reading, column).at(0) ?? spanOfColumn(reading, column));
  return span ? [{ ...span, message }] : [];
}
