import assert from 'node:assert/strict';
import * as vscode from 'vscode';
import { closeEditors, fileUri, openText, show, solve, until, withSettings } from './helpers';

const codesOf = (uri: vscode.Uri) => vscode.languages.getDiagnostics(uri).map(({ code }) => code);

describe('editing', () => {
  afterEach(closeEditors);

  it('converts a model to MPS and back, and it keeps its optimum', async () => {
    let uri = fileUri('lot-sizing.lp');
    const { objective } = await solve(uri);
    for (const [command, language] of [
      ['benders.convertToMps', 'mps'],
      ['benders.convertToLp', 'lp'],
    ]) {
      await show(uri);
      await vscode.commands.executeCommand(command);
      ({ uri } = await until(() =>
        vscode.workspace.textDocuments.find(
          ({ isUntitled, languageId }) => isUntitled && languageId === language,
        ),
      ));
      const result = await solve(uri);
      assert.ok(
        Math.abs(result.objective! / objective! - 1) < 1e-4,
        `${objective} became ${JSON.stringify(result)}`,
      );
    }
  });

  it('follows the severity setting', async () => {
    const uri = fileUri('unused.lp');
    await vscode.workspace.fs.writeFile(uri, Buffer.from('min\n x\nbounds\n y <= 1\nend\n'));
    const { document } = await show(uri);
    await until(() => codesOf(document.uri).includes('unused-variable'));
    await withSettings({ 'diagnostics.severity': { 'unused-variable': 'off' } }, async () => {
      await until(() => codesOf(document.uri).length === 0);
    });
  });

  it('has snippets that make a model with nothing wrong in it', async () => {
    for (const language of ['lp', 'mps']) {
      const { document } = await openText(language, '');
      await vscode.commands.executeCommand('editor.action.insertSnippet', {
        name: 'Model',
        langId: language,
      });
      await until(() => document.getText() !== '');
      assert.equal((await solve(document.uri)).objective, language === 'lp' ? 20 : 10);
    }
  });

  it('solves a Windows-1252 file by its bytes, where the editor has merged two names', async () => {
    const uri = fileUri('accents.lp');
    await vscode.workspace.fs.writeFile(
      uri,
      Buffer.from('min\n xé + xè\nst\n xé >= 1\n xè >= 2\nend\n', 'latin1'),
    );
    await show(uri);
    assert.equal((await solve()).objective, 3);
  });

  it('checks and solves from disk a file that is too large for extensions to see', async () => {
    const uri = fileUri('large.lp');
    const padding = `\\ ${'-'.repeat(997)}\n`.repeat(54_000);
    await vscode.workspace.fs.writeFile(
      uri,
      Buffer.from(`min\n 2 x + y\nst\n x + y >= 3\nbounds\n z <= 1\nbinary\n y\n${padding}end\n`),
    );
    await vscode.commands.executeCommand('vscode.open', uri);
    await until(() => codesOf(uri).includes('unused-variable'));
    assert.ok(vscode.workspace.textDocuments.every((document) => document.uri.path !== uri.path));
    assert.equal((await solve(uri)).objective, 5);
    await closeEditors();
    await until(() => codesOf(uri).length === 0);
  });
});
