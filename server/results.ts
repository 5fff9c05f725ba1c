import { Emitter } from 'vscode-languageserver';
import { relaxConstructs } from '../core/model/relax-constructs';
import { slackOfRow } from '../core/model/slack';
import { isTextOf } from '../core/project/model-hash';
import type { Project } from '../core/project/project';
import { denoised } from '../core/run/format-values';
import type { ShownResult } from '../core/protocol/server-requests';
import type { ModelFile } from './model-file';
import { normalUri, resolveBeside } from './sources';

/** A solution of a million values takes about 100 MB here. */
const MOST_RESULTS = 8;
const LOST_LETTER = '\uFFFD';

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
  private readonly values: Named;
  private readonly duals: Named;
  private readonly reducedCosts: Named;
  private slacks: Map<string, number> | undefined;
  private readonly staleness = new WeakMap<Project, boolean>();

  constructor(readonly shown: ShownResult) {
    const { names, values, prices } = shown;
    this.values = new Named(names, values);
    this.duals = new Named(prices?.rows, prices?.duals);
    this.reducedCosts = new Named(names, prices?.reducedCosts);
  }

  isStale(project: Project): boolean {
    const isStale = this.staleness.get(project) ?? !isTextOf(project, this.shown);
    this.staleness.set(project, isStale);
    return isStale;
  }

  valueOf(column: string): number | undefined {
    return this.values.shown(column);
  }

  reducedCostOf(column: string): number | undefined {
    return this.reducedCosts.shown(column);
  }

  dualOf(row: string): number | undefined {
    return this.duals.shown(row);
  }

  /** The distance to the row's nearer side, in the model that was solved. */
  slackOf(project: Project, row: string): number | undefined {
    if (!this.isStale(project)) this.slacks ??= this.findSlacks(project);
    return this.slacks?.get(row);
  }

  private findSlacks({ reading, stochastic }: Project): Map<string, number> {
    // An indicator's row need not hold, so it is shown no slack.
    const model = relaxConstructs(reading.model);
    const point = Float64Array.from(model.columnNames, (name) => this.values.get(name) ?? NaN);
    const slacks = new Map<string, number>();
    // A row of the second stage has another slack in each scenario.
    for (const row of this.shown.values === ''
      ? []
      : (stochastic?.firstStage.rows ?? model.rowNames.keys()))
      setOnce(slacks, model.rowNames[row], slackOfRow(model, row, point) ?? NaN);
    for (const [name, slack] of slacks) if (Number.isNaN(slack)) slacks.delete(name);
    return slacks;
  }
}

/** Numbers by name. A name that has lost letters finds the one that it can only be. */
class Named {
  private readonly numbers = new Map<string, number>();
  private garbled: Map<string, number> | undefined;

  constructor(names = '', packed = '') {
    const numbers = new Float64Array(Uint8Array.from(Buffer.from(packed, 'base64')).buffer);
    if (numbers.length > 0)
      names.split('\n').forEach((name, at) => setOnce(this.numbers, name, numbers[at]));
  }

  get(name: string): number | undefined {
    const number =
      this.numbers.get(name) ?? (name.includes(LOST_LETTER) ? this.guess(name) : undefined);
    return Number.isNaN(number) ? undefined : number;
  }

  shown(name: string): number | undefined {
    const number = this.get(name);
    return number === undefined ? undefined : denoised(number);
  }

  private guess(name: string): number | undefined {
    const garble = (own: string): string => own.replace(/[\u0080-\uffff]+/g, LOST_LETTER);
    if (this.garbled === undefined) {
      this.garbled = new Map();
      for (const [own, number] of this.numbers) setOnce(this.garbled, garble(own), number);
    }
    return this.garbled.get(garble(name));
  }
}

/** A name that two share could show one's number beside the other, so it gets NaN. */
function setOnce(numbers: Map<string, number>, name: string, number: number): void {
  numbers.set(name, numbers.has(name) ? NaN : number);
}
