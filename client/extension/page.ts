import { randomBytes } from 'node:crypto';
import { type GenericSchema, safeParse } from 'valibot';
import * as vscode from 'vscode';

export interface PageDesign<Incoming> {
  /** Names the view type, the script and the style sheet. */
  readonly name: 'convergence' | 'structure';
  readonly title: string;
  readonly moreStyles?: readonly string[];
  /** A message of any other shape is ignored. */
  readonly schema: GenericSchema<unknown, Incoming>;
  readonly receive: (message: Incoming) => unknown;
}

/** A webview panel that is opened when it is needed. It may load nothing but the extension's own files. */
export class Page<Incoming extends { readonly type: string }, Outgoing>
  implements vscode.Disposable
{
  private panel: vscode.WebviewPanel | undefined;
  private isReady = false;
  private readonly assets: vscode.Uri;
  private readonly serializer: vscode.Disposable;

  /** `restore` gets what the page had saved, when the editor brings the panel back after a reload. */
  constructor(
    extensionUri: vscode.Uri,
    private readonly design: PageDesign<Incoming>,
    restore: (state: Partial<Record<string, unknown>>) => unknown,
  ) {
    this.assets = vscode.Uri.joinPath(extensionUri, 'dist', 'webview');
    this.serializer = vscode.window.registerWebviewPanelSerializer(`benders.${design.name}`, {
      deserializeWebviewPanel: async (panel, state) => {
        if (this.panel) return void panel.dispose();
        this.adopt(panel);
        await restore(state ?? {});
      },
    });
  }

  get isOpen(): boolean {
    return this.panel !== undefined;
  }

  show(): void {
    if (this.panel) return this.panel.reveal(undefined, true);
    const { name, title } = this.design;
    const { tabGroups } = vscode.window;
    const tabsOf = (type: string): vscode.Tab[] =>
      tabGroups.all
        .flatMap(({ tabs }) => tabs)
        .filter(
          ({ input }) => input instanceof vscode.TabInputWebview && input.viewType.includes(type),
        );
    // Our pages share a column, so that the model keeps its own.
    const shared = tabsOf('benders.').at(0)?.group;
    // After a reload, a tab that has stayed hidden is there but has not been handed back.
    const dormant = tabsOf(`benders.${name}`);
    const place = {
      viewColumn: shared?.viewColumn ?? vscode.ViewColumn.Beside,
      preserveFocus: true,
    };
    this.adopt(
      vscode.window.createWebviewPanel(`benders.${name}`, title, place, {
        retainContextWhenHidden: true,
      }),
    );
    void tabGroups.close(dormant, true).then(undefined, () => {});
  }

  /** Does nothing until the page has said that it is ready. */
  post(message: Outgoing): void {
    if (this.isReady) void this.panel?.webview.postMessage(message);
  }

  dispose(): void {
    this.serializer.dispose();
  }

  private adopt(panel: vscode.WebviewPanel): void {
    this.panel = panel;
    this.isReady = false;
    panel.webview.options = { enableScripts: true, localResourceRoots: [this.assets] };
    panel.webview.html = this.htmlFor(panel.webview);
    panel.webview.onDidReceiveMessage((message: unknown) => {
      const { success, output } = safeParse(this.design.schema, message);
      if (!success) return;
      this.isReady ||= output.type === 'ready';
      void this.design.receive(output);
    });
    panel.onDidDispose(() => (this.panel = undefined));
  }

  private htmlFor(webview: vscode.Webview): string {
    const { name, title } = this.design;
    const nonce = randomBytes(16).toString('hex');
    const address = (file: string): string =>
      webview.asWebviewUri(vscode.Uri.joinPath(this.assets, file)).toString();
    const policy = `default-src 'none'; style-src ${webview.cspSource}; font-src ${webview.cspSource}; script-src 'nonce-${nonce}'`;
    const styles = [
      'codicon.css',
      'uPlot.min.css',
      'page.css',
      `${name}.css`,
      ...(this.design.moreStyles ?? []),
    ];
    return `<!doctype html>
<html lang="en">
  <head>
    <meta charset="utf-8">
    <meta http-equiv="Content-Security-Policy" content="${policy}">
    <meta name="viewport" content="width=device-width, initial-scale=1">
    ${styles.map((file) => `<link rel="stylesheet" href="${address(file)}">`).join('')}
    <title>${title}</title>
  </head>
  <body><script nonce="${nonce}" src="${address(`${name}.js`)}"></script></body>
</html>`;
  }
}
