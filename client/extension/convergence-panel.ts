import { randomBytes } from 'node:crypto';
import * as vscode from 'vscode';
import type { RunEvent } from '../../core/run/events';
import type { FromPage, ToPage } from '../../core/run/view-messages';
import type { Runs } from './runs';

const SLOW_READ_MILLISECONDS = 500;

/** The webview with the charts. It shows the latest run, from its start, whenever it is opened. */
export class ConvergencePanel implements vscode.Disposable {
  private panel: vscode.WebviewPanel | undefined;
  private isPageReady = false;
  private readonly subscription: vscode.Disposable;

  constructor(
    private readonly extensionUri: vscode.Uri,
    private readonly runs: Runs,
  ) {
    this.subscription = runs.onDidEmitEvents((events) => {
      this.post(events);
      // A model with errors needs no panel, but a slow read must not look as if nothing happened.
      const isStarting = events[0].type === 'started';
      if (isStarting) setTimeout(() => runs.isRunning && this.show(), SLOW_READ_MILLISECONDS);
      if (events.some(({ type }) => type === 'model')) this.show();
    });
  }

  show(): void {
    if (this.panel === undefined) this.panel = this.create();
    else this.panel.reveal(undefined, true);
  }

  dispose(): void {
    this.subscription.dispose();
    this.panel?.dispose();
  }

  private create(): vscode.WebviewPanel {
    const assets = vscode.Uri.joinPath(this.extensionUri, 'dist', 'webview');
    const panel = vscode.window.createWebviewPanel(
      'benders.convergence',
      'Benders Convergence',
      { viewColumn: vscode.ViewColumn.Beside, preserveFocus: true },
      { enableScripts: true, retainContextWhenHidden: true, localResourceRoots: [assets] },
    );
    this.isPageReady = false;
    panel.webview.html = pageHtml(panel.webview, assets);
    panel.webview.onDidReceiveMessage((message: Partial<FromPage> | undefined) =>
      this.receive(message?.type),
    );
    panel.onDidDispose(() => (this.panel = undefined));
    return panel;
  }

  private receive(type: FromPage['type'] | undefined): void {
    if (type === 'stop') void this.runs.stop();
    if (type === 'show-log') void vscode.commands.executeCommand('benders.showLog');
    if (type === 'solve-directly')
      void vscode.commands.executeCommand('benders.solveDirectly', this.runs.current?.uri);
    if (type === 'ready') {
      this.isPageReady = true;
      this.post(this.runs.current?.events ?? []);
    }
  }

  private post(events: readonly RunEvent[]): void {
    if (!this.isPageReady) return;
    // The page does not show the solution, which can have a million values.
    const message: ToPage = {
      events: events.map((event) =>
        event.type === 'finished' ? { ...event, solution: null } : event,
      ),
    };
    void this.panel?.webview.postMessage(message);
  }
}

function pageHtml(webview: vscode.Webview, assets: vscode.Uri): string {
  const nonce = randomBytes(16).toString('hex');
  const address = (file: string): string =>
    webview.asWebviewUri(vscode.Uri.joinPath(assets, file)).toString();
  const policy = `default-src 'none'; style-src ${webview.cspSource}; font-src ${webview.cspSource}; script-src 'nonce-${nonce}'`;
  return `<!doctype html>
<html lang="en">
  <head>
    <meta charset="utf-8">
    <meta http-equiv="Content-Security-Policy" content="${policy}">
    <meta name="viewport" content="width=device-width, initial-scale=1">
    <link rel="stylesheet" href="${address('codicon.css')}">
    <link rel="stylesheet" href="${address('uPlot.min.css')}">
    <link rel="stylesheet" href="${address('style.css')}">
    <title>Benders Convergence</title>
  </head>
  <body><script nonce="${nonce}" src="${address('convergence.js')}"></script></body>
</html>`;
}
