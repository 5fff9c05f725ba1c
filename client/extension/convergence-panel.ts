import * as vscode from 'vscode';
import type { RunEvent } from '../../core/run/events';
import { FROM_PAGE, type FromPage, type ToPage } from '../../core/run/view-messages';
import { Page } from './page';
import type { Runs } from './runs';

const SLOW_READ_MILLISECONDS = 500;

/** The webview with the charts. It shows the latest run, from its start, whenever it is opened. */
export class ConvergencePanel implements vscode.Disposable {
  private readonly page: Page<FromPage, ToPage>;
  private readonly subscription: vscode.Disposable;

  constructor(
    extensionUri: vscode.Uri,
    private readonly runs: Runs,
  ) {
    this.page = new Page(
      extensionUri,
      {
        name: 'convergence',
        title: 'Benders Convergence',
        schema: FROM_PAGE,
        receive: (message) => this.receive(message),
      },
      () => {},
    );
    this.subscription = runs.onDidEmitEvents((events) => {
      this.post(events);
      // A model with errors needs no panel, but a slow read must not look as if nothing happened.
      const isStarting = events[0].type === 'started';
      if (isStarting) setTimeout(() => runs.isRunning && this.show(), SLOW_READ_MILLISECONDS);
      if (events.some(({ type }) => type === 'model')) this.show();
    });
  }

  show(): void {
    this.page.show();
  }

  dispose(): void {
    this.subscription.dispose();
    this.page.dispose();
  }

  private receive({ type }: FromPage): void {
    if (type === 'stop') void this.runs.stop();
    if (type === 'show-log') void vscode.commands.executeCommand('benders.showLog');
    if (type === 'solve-directly')
      void vscode.commands.executeCommand('benders.solveDirectly', this.runs.current?.uri);
    if (type === 'suggest-decomposition')
      void vscode.commands.executeCommand('benders.suggestDecomposition', this.runs.current?.uri);
    if (type === 'ready') this.post(this.runs.current?.events ?? []);
  }

  private post(events: readonly RunEvent[]): void {
    // The page does not show the solution, which can have a million values.
    this.page.post({
      events: events.map((event) =>
        event.type === 'finished' ? { ...event, solution: null } : event,
      ),
    });
  }
}
