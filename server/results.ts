import { Emitter } from 'vscode-languageserver';
import { relaxConstructs } from '../core/model/relax-constructs';
import { TOLERANCES } from '../core/model/tolerances';
import { hashOfModel } from '../core/project/model-hash';
import type { Project } from '../core/project/project';
import { denoised } from '../core/run/format-values';
import type { ShownResult } from '../core/protocol/server-requests';
import type { ModelFile } from './model-file';
import { normalUri, resolveBeside } from './sources';

/** A solution of a million values takes about 100 MB here. */
const MOST_RESULTS = 8;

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
    if (!this.isStale(project)) this.slacks ??= this.findSlacks(project);
    return this.slacks?.get(row);
  }

  private findSlacks({ reading, stochastic }: Project): Map<string, number> {
    // An indicator's row need not hold, so it is shown no slack.
    const { matrix, columnNames, rowNames, rowLower, rowUpper } = relaxConstructs(reading.model);
    const point = Float64Array.from(columnNames, (name) => this.values.get(name) ?? NaN);
    const slacks = new Map<string, number>();
    const repeated = new Set<string>();
    // A row of the second stage has another slack in each scenario.
    for (const row of stochastic?.firstStage.rows ?? rowNames.keys()) {
      const name = rowNames[row];
      let [activity, size] = [0, 1];
      for (let entry = matrix.starts[row]; entry < matrix.starts[row + 1]; entry++) {
        const term = matrix.values[entry] * point[matrix.indices[entry]];
        activity += term;
        size = Math.max(size, Math.abs(term));
      }
      const slack = Math.min(activity - rowLower[row], rowUpper[row] - activity);
      if (slacks.has(name)) repeated.add(name);
      slacks.set(name, slack <= TOLERANCES.strictSolver * size ? 0 : slack);
    }
    // A name that two rows share could show one's slack beside the other.
    for (const [name, slack] of slacks)
      if (repeated.has(name) || !Number.isFinite(slack) || this.values.size === 0)
        slacks.delete(name);
    return slacks;
  }
}
