import * as vscode from 'vscode';
import {
  FROM_STRUCTURE_PAGE,
  type FromStructurePage,
  type ToStructurePage,
} from '../../core/protocol/view-messages';
import type { Server } from './language-client';
import { isSame } from './models';
import { Page } from './page';
import { revealInModel } from './reveal';

const TYPING_PAUSE_MILLISECONDS = 300;

/** The webview with a model's matrix. It follows the edits of that model. */
export class StructurePanel implements vscode.Disposable {
  private readonly page: Page<FromStructurePage, ToStructurePage>;
  private readonly subscription: vscode.Disposable;
  private uri: vscode.Uri | undefined;
  private timer: NodeJS.Timeout | undefined;

  constructor(
    extensionUri: vscode.Uri,
    private readonly server: Server,
  ) {
    this.page = new Page(
      extensionUri,
      {
        name: 'structure',
        title: 'Benders Structure',
        schema: FROM_STRUCTURE_PAGE,
        receive: (message) => this.receive(message),
      },
      ({ uri }) => typeof uri === 'string' && (this.uri = vscode.Uri.parse(uri)),
    );
    this.subscription = server.onDidAnalyze((uri) => this.follow(uri));
  }

  show(uri: vscode.Uri): Promise<void> {
    const wasOpen = this.page.isOpen;
    this.uri = uri;
    this.page.show();
    return wasOpen ? this.refresh() : Promise.resolve();
  }

  /** Draws the model again soon, if it is the one that is shown. */
  follow(uri: vscode.Uri): void {
    if (!this.page.isOpen || !isSame(uri, this.uri)) return;
    clearTimeout(this.timer);
    this.timer = setTimeout(() => void this.refresh(), TYPING_PAUSE_MILLISECONDS);
  }

  dispose(): void {
    clearTimeout(this.timer);
    this.subscription.dispose();
    this.page.dispose();
  }

  private async refresh(): Promise<void> {
    const { uri } = this;
    const result = uri && (await this.server.ask('benders/structure', uri, {}));
    if (!result || uri !== this.uri) return;
    this.page.post(
      'error' in result
        ? { type: 'error', message: result.error }
        : { type: 'structure', uri: uri.toString(), structure: result },
    );
  }

  private receive(message: FromStructurePage): unknown {
    const { uri } = this;
    if (uri === undefined) return undefined;
    switch (message.type) {
      case 'ready':
        return this.refresh();
      case 'reveal':
        return revealInModel(this.server, uri, message);
      case 'suggest':
        return vscode.commands.executeCommand('benders.suggestDecomposition', uri);
      case 'save':
        return vscode.commands.executeCommand('benders.savePartition', uri);
      case 'export':
        return vscode.commands.executeCommand(
          message.format === 'dec' ? 'benders.exportDec' : 'benders.exportAnn',
          uri,
        );
      case 'open-part':
        return vscode.commands.executeCommand('benders.openPart', uri, message.part);
    }
  }
}
