import * as vscode from 'vscode';
import {
  FROM_RUN_PAGE,
  type FromRunPage,
  type Tab,
  TABS,
  type ToRunPage,
} from '../../../core/protocol/view-messages';
import type { Method, SolveOptions } from '../../../core/run/options';
import type { Question, Reply } from '../../../core/run/study';
import type { Server } from '../language-client';
import { besideOf, documentOf, isSame } from '../models';
import { Page } from '../page';
import { findRunBeforeEdit } from './earlier-run';
import { exportFamily } from './export-run';
import { showInline } from './inline-results';
import { pressModelButton } from './model-buttons';
import { loadRun, pickEarlierRun } from './open-run';
import { PageFeed } from './page-feed';
import type { Run, RunUpdate } from './run';
import type { RunActions } from './run-actions';
import type { RunStore } from './run-store';
import type { Runs } from './runs';
import { compareCommand } from './solve-command';
import type { Studies } from './studies';

const SLOW_READ_MILLISECONDS = 500;
const DRAWING_MILLISECONDS = 5000;
/** As many as can be told apart by their lines. */
const MOST_OVERLAYS = 5;
/** A model that is not open must be read to be compared with a run. A larger one is compared when a button is pressed. */
const MOST_NONZEROS_READ_UNASKED = 200_000;

export interface PanelParts {
  readonly runs: Runs;
  readonly store: RunStore;
  readonly server: Server;
  readonly studies: Studies;
  readonly actions: RunActions;
}

/** The webview of one run, with others overlaid on it. It shows them from their start whenever it is opened. */
export class ConvergencePanel implements vscode.Disposable {
  shown: Run | undefined;
  private overlays: Run[] = [];
  private tab: Tab | undefined;
  /** The runs that were in view when the shown one began, until its model has been read. */
  private earlier: Run[] | undefined;
  /** Says that the text is no longer the shown run's. */
  private change: string | undefined;
  private receiveChart: ((png: Uint8Array | undefined) => void) | undefined;
  private readonly page: Page<FromRunPage, ToRunPage>;
  private readonly feed = new PageFeed((message) => this.page.post(message));

  constructor(
    extensionUri: vscode.Uri,
    private readonly parts: PanelParts,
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
      (state) => this.restore(state),
    );
  }

  show(): void {
    this.page.show();
  }

  /** Shows this run from now on, without opening the panel. */
  select(run: Run, overlays: readonly Run[] = [], tab?: Tab): void {
    const isOther = run.id !== this.shown?.id;
    if (isOther) [this.change, this.earlier] = [undefined, undefined];
    this.shown = run;
    this.overlays = overlays.filter(({ id }) => id !== run.id).slice(-MOST_OVERLAYS);
    this.tab = tab;
    this.synchronize();
    if (isOther) void this.checkText();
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
    const options = { ...overrides, race: 'off' } as const;
    return compareCommand(this.parts.runs, uri, methods, options, (run, earlier) =>
      this.select(run, earlier, 'compare'),
    );
  }

  update({ run, events }: RunUpdate): void {
    if (events[0].type === 'started' && run !== this.shown) {
      const earlier = this.shown ? [this.shown, ...this.overlays] : [];
      this.select(run);
      this.earlier = earlier;
    }
    this.feed.update(run);
    if (run !== this.shown) return;
    // A model with errors needs no panel, but a slow read must not look as if nothing happened.
    if (events[0].type === 'started')
      setTimeout(() => run.isLive && !run.summary.model && this.show(), SLOW_READ_MILLISECONDS);
    if (!events.some(({ type }) => type === 'model')) return;
    void this.overlayIfEdited(run);
    // The text may have been edited while it was being read.
    void this.checkText();
    this.show();
  }

  /** A document has been edited or closed. It may be any of the model's files. */
  noteChangeOf(document: vscode.Uri): void {
    const uri = this.shown?.uri;
    if (uri === undefined) return;
    // A model that is not open would have to be read again for each keystroke in a file beside it.
    const isBeside = isSame(besideOf(uri, '.'), besideOf(document, '.'));
    if (isSame(uri, document) || (isBeside && documentOf(uri))) void this.checkText();
  }

  /** Shows that the question is being worked on, and then its reply. */
  async showStudy(
    run: Run,
    kind: Question['kind'],
    work: Promise<Reply | undefined>,
  ): Promise<Reply | undefined> {
    this.page.post({ type: 'study', id: run.id, kind });
    const reply = await work;
    if (reply) this.page.post({ type: 'study', id: run.id, kind, reply });
    return reply;
  }

  /** The charts as they are on the page. Gives nothing if the panel is closed, or has gone on to another run. */
  drawChart(run: Run): Promise<Uint8Array | undefined> {
    if (!this.page.isOpen || run.id !== this.shown?.id) return Promise.resolve(undefined);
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
  private async overlayIfEdited(run: Run): Promise<void> {
    const { earlier } = this;
    this.earlier = undefined;
    const before = earlier && (await findRunBeforeEdit(run, earlier, this.parts.store));
    if (before && run === this.shown && this.overlays.length === 0) this.select(run, [before]);
  }

  private async checkText(): Promise<void> {
    const { shown } = this;
    if (shown?.uri === undefined || !this.page.isOpen) return;
    const isQuickToRead = (shown.summary.model?.nonzeros ?? 0) <= MOST_NONZEROS_READ_UNASKED;
    if (!documentOf(shown.uri) && !(isQuickToRead && !shown.isLive)) return;
    const change = await this.parts.actions.describeChange(shown);
    if (shown.id !== this.shown?.id || change === this.change) return;
    this.change = change;
    this.page.post({ type: 'change', id: shown.id, change });
  }

  /** Opens the runs that the panel had before a reload. Those that are gone are left out. */
  private async restore({ id, overlays, tab }: Partial<Record<string, unknown>>): Promise<void> {
    const { store, server } = this.parts;
    const entries = await store.list();
    const load = async (own: unknown): Promise<Run | undefined> => {
      if (typeof own !== 'string') return undefined;
      if (entries.some((entry) => entry.id === own)) return loadRun(store, { id: own });
      return own.includes(':') ? loadRun(store, vscode.Uri.parse(own)) : undefined;
    };
    const run = await load(id);
    const others = run && Array.isArray(overlays) ? await Promise.all(overlays.map(load)) : [];
    // The user may have chosen another while they were being read.
    if (run === undefined || this.shown !== undefined) return;
    this.select(
      run,
      others.filter((other) => other !== undefined),
      TABS.find((name) => name === tab),
    );
    await showInline(server, run);
  }

  private synchronize(): void {
    const { shown, overlays, tab, change } = this;
    if (shown === undefined) return;
    const wanted = [shown, ...overlays];
    this.page.post({
      type: 'runs',
      runs: wanted.map(({ id, isLive, uri }) => ({ id, isLive, hasModel: uri !== undefined })),
      tab,
    });
    this.feed.follow(wanted);
    this.page.post({ type: 'change', id: shown.id, change });
  }

  private async receive(message: FromRunPage): Promise<unknown> {
    const { shown, parts } = this;
    if (shown === undefined) return undefined;
    if (message.type === 'drawn') return this.feed.drawn();
    if (message.type === 'ready') {
      this.feed.reset();
      this.synchronize();
      return this.checkText();
    }
    // The button was pressed under a run that has just made way for another.
    if (message.run !== shown.id) return undefined;
    switch (message.type) {
      case 'stop':
        return parts.runs.stop([shown]);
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
        const run = await pickEarlierRun(parts.store, [shown, ...this.overlays]);
        return run && this.overlay(run);
      }
      case 'clear-overlays':
        return this.select(shown, [], 'compare');
      case 'open-overlay': {
        const run =
          this.overlays.find(({ id }) => id === message.id) ??
          (await loadRun(parts.store, { id: message.id }));
        if (run === undefined) return undefined;
        this.select(run, [...this.overlays, shown], 'convergence');
        return showInline(parts.server, run);
      }
      default:
        return pressModelButton({ ...parts, panel: this }, shown, message);
    }
  }
}
