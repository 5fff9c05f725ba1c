import * as vscode from 'vscode';
import { diagnose } from '../../../core/run/diagnosis';
import type { RunEvent } from '../../../core/run/events';
import type { Method, SolveOptions } from '../../../core/run/options';
import {
  FROM_RUN_PAGE,
  type FromRunPage,
  type Tab,
  type ToRunPage,
} from '../../../core/protocol/view-messages';
import type { Question, Reply } from '../../../core/run/study';
import type { Server } from '../language-client';
import { showInformation } from '../messages';
import { isSame } from '../models';
import { Page } from '../page';
import { revealInModel } from '../reveal';
import { exportFamily } from './export-run';
import { loadRun, pickEarlierRun } from './open-run';
import { messagesFor } from './page-messages';
import type { Run, RunUpdate } from './run';
import type { RunStore } from './run-store';
import type { Runs } from './runs';
import {
  applyRemedy,
  compareCommand,
  continueCommand,
  sampleOf,
  takeSuggestion,
} from './solve-command';
import { showInline } from './inline-results';
import type { Studies } from './studies';

const SLOW_READ_MILLISECONDS = 500;
const DRAWING_MILLISECONDS = 5000;
/** As many as can be told apart by their lines. */
const MOST_OVERLAYS = 5;

/** The webview of one run, with others overlaid on it. It shows them from their start whenever it is opened. */
export class ConvergencePanel implements vscode.Disposable {
  shown: Run | undefined;
  private overlays: Run[] = [];
  private tab: Tab | undefined;
  /** The run that was shown before the latest solve began. */
  private earlier: Run | undefined;
  /** The runs whose events so far the page has. */
  private sent = new Set<Run>();
  private receiveChart: ((png: Uint8Array | undefined) => void) | undefined;
  private readonly page: Page<FromRunPage, ToRunPage>;

  constructor(
    extensionUri: vscode.Uri,
    private readonly runs: Runs,
    private readonly store: RunStore,
    private readonly server: Server,
    private readonly studies: Studies,
  ) {
    this.page = new Page(
      extensionUri,
      {
        name: 'convergence',
        title: 'Benders Convergence',
        moreStyles: ['answers.css'],
        schema: FROM_RUN_PAGE,
        receive: (message) => this.receive(message),
      },
      ({ id }) => typeof id === 'string' && this.restore(id),
    );
  }

  show(): void {
    this.page.show();
  }

  /** Shows this run from now on, without opening the panel. */
  select(run: Run, overlays: readonly Run[] = [], tab?: Tab): void {
    this.shown = run;
    this.overlays = overlays.filter(({ id }) => id !== run.id).slice(-MOST_OVERLAYS);
    this.tab = tab;
    this.synchronize();
  }

  overlay(run: Run): void {
    if (this.shown === undefined) this.select(run);
    else
      this.select(this.shown, [...this.overlays.filter(({ id }) => id !== run.id), run], 'compare');
    this.show();
  }

  compare(
    uri: vscode.Uri,
    methods: readonly Method[],
    overrides: Partial<SolveOptions>,
  ): Promise<unknown> {
    // In a comparison, what is labelled auto is Benders alone.
    return compareCommand(this.runs, uri, methods, { ...overrides, race: 'off' }, (run, earlier) =>
      this.select(run, earlier, 'compare'),
    );
  }

  update({ run, events }: RunUpdate): void {
    if (this.sent.has(run)) this.post(run, events);
    else if (events[0].type === 'started' && run !== this.shown) {
      this.earlier = this.shown;
      this.select(run);
    }
    if (run !== this.shown) return;
    // A model with errors needs no panel, but a slow read must not look as if nothing happened.
    if (events[0].type === 'started')
      setTimeout(() => run.isLive && !run.summary.model && this.show(), SLOW_READ_MILLISECONDS);
    if (!events.some(({ type }) => type === 'model')) return;
    this.overlayIfEdited(run);
    this.show();
  }

  /** The sample is that of the run in view, if it is of this model. The page then shows the result too. */
  async assess(uri: vscode.Uri): Promise<Reply | undefined> {
    const run = this.shown && isSame(uri, this.shown.uri) ? this.shown : undefined;
    const assessing = this.studies.assess(uri, run ? sampleOf(run) : {});
    return run ? this.showStudy(run, 'assessment', assessing) : assessing;
  }

  /** The charts as they are on the page. Gives nothing if the panel is closed. */
  drawChart(): Promise<Uint8Array | undefined> {
    if (!this.page.isOpen) return Promise.resolve(undefined);
    this.show();
    return new Promise((resolve) => {
      this.receiveChart = resolve;
      this.page.post({ type: 'draw-chart' });
      setTimeout(resolve, DRAWING_MILLISECONDS, undefined);
    });
  }

  dispose(): void {
    this.page.dispose();
  }

  /** So that the Compare tab shows what the edit did. */
  private overlayIfEdited(run: Run): void {
    const { earlier } = this;
    this.earlier = undefined;
    const isEdited =
      earlier?.result?.solution &&
      run.uri &&
      isSame(run.uri, earlier.uri) &&
      earlier.summary.model?.modelHash !== run.summary.model?.modelHash;
    if (isEdited) this.select(run, [earlier]);
  }

  private async showStudy(
    run: Run,
    kind: Question['kind'],
    work: Promise<Reply | undefined>,
  ): Promise<Reply | undefined> {
    this.page.post({ type: 'study', id: run.id, kind });
    const reply = await work;
    if (reply) this.page.post({ type: 'study', id: run.id, kind, reply });
    return reply;
  }

  /** Opens the run that the panel had before a reload. If it is gone, the panel stays empty. */
  private async restore(id: string): Promise<void> {
    const isKept = (await this.store.list()).some((entry) => entry.id === id);
    const target = isKept ? { id } : id.includes(':') ? vscode.Uri.parse(id) : undefined;
    const run = target && (await loadRun(this.store, target));
    // The user may have chosen another while it was being read.
    if (run === undefined || this.shown !== undefined) return;
    this.select(run);
    await showInline(this.server, run);
  }

  private synchronize(): void {
    const { shown, overlays, tab } = this;
    if (shown === undefined) return;
    const wanted = [shown, ...overlays];
    this.page.post({
      type: 'runs',
      runs: wanted.map(({ id, isLive, uri }) => ({ id, isLive, hasModel: uri !== undefined })),
      tab,
    });
    for (const run of wanted) if (!this.sent.has(run) || run === shown) this.post(run, run.events);
    this.sent = new Set(wanted);
  }

  private post(run: Run, events: readonly RunEvent[]): void {
    for (const message of messagesFor(run, events, run === this.shown)) this.page.post(message);
  }

  private async receive(message: FromRunPage): Promise<unknown> {
    const { shown, runs, store } = this;
    if (shown === undefined) return undefined;
    switch (message.type) {
      case 'ready':
        this.sent.clear();
        return this.synchronize();
      case 'stop':
        return runs.stop([shown]);
      case 'show-log':
        return vscode.commands.executeCommand('benders.showLog');
      case 'export':
        return vscode.commands.executeCommand('benders.exportRun');
      case 'export-family':
        return exportFamily(shown, message.members, message.label);
      case 'chart':
        return this.receiveChart?.(
          message.png === '' ? undefined : Buffer.from(message.png, 'base64'),
        );
      case 'overlay': {
        const run = await pickEarlierRun(store, [shown, ...this.overlays]);
        return run && this.overlay(run);
      }
      case 'clear-overlays':
        return this.select(shown, [], 'compare');
      case 'open-overlay': {
        const run =
          this.overlays.find(({ id }) => id === message.id) ??
          (await loadRun(store, { id: message.id }));
        return run && this.select(run, [...this.overlays, shown], 'convergence');
      }
      default:
        return shown.uri
          ? this.actOnModel(message, shown, shown.uri)
          : showInformation(`${shown.summary.started?.file} is not in this workspace.`);
    }
  }

  private actOnModel(message: FromRunPage, shown: Run, uri: vscode.Uri): unknown {
    const { runs } = this;
    switch (message.type) {
      case 'reveal':
        return revealInModel(this.server, uri, message);
      case 'show-structure':
        return vscode.commands.executeCommand('benders.showStructure', uri);
      case 'compare':
        return this.compare(uri, message.methods, {
          ...sampleOf(shown),
          timeLimit: message.timeLimit,
        });
      case 'continue':
        return continueCommand(runs, shown);
      case 'find-prices':
        return continueCommand(runs, shown, { duals: true });
      case 'assess':
        return this.assess(uri);
      case 'ask-costs':
      case 'ask-scenario': {
        const plan = shown.result?.solution;
        if (!plan) return undefined;
        const question: Question =
          'scenario' in message
            ? { kind: 'scenario', plan, scenario: message.scenario }
            : { kind: 'costs', plan };
        return this.showStudy(shown, question.kind, this.studies.askAbout(shown, uri, question));
      }
      case 'suggestion':
        return takeSuggestion(runs, shown, uri, message.suggestion);
      case 'remedy': {
        // The page only says which button was pressed; what it does is worked out here.
        const { remedy } = diagnose(shown.summary) ?? {};
        return remedy?.label === message.label ? applyRemedy(runs, shown, uri, remedy) : undefined;
      }
      default:
        return undefined;
    }
  }
}
