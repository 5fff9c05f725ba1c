import assert from 'node:assert/strict';
import * as vscode from 'vscode';
import { closeEditors, extension, fileUri, show, solve, until } from './helpers';

describe('a first start', () => {
  afterEach(closeEditors);

  it('stays asleep for other files, and wakes for a command of its own', async () => {
    await show(fileUri('.vscode/settings.json'));
    assert.equal(extension().isActive, false);
    const uri = await vscode.commands.executeCommand<vscode.Uri>(
      'benders.openExample',
      'winter-gas.cor',
    );
    await until(() => vscode.window.activeTextEditor?.document.languageId === 'mps');
    assert.ok(!uri.fsPath.startsWith(extension().extensionPath));
    assert.equal((await solve()).blocks, 36);
  });

  it('has every command that it declares', async () => {
    const registered = (await vscode.commands.getCommands()).filter((id) =>
      /^benders\.\w+$/.test(id),
    );
    const declared = extension().packageJSON.contributes.commands.map(
      ({ command }: vscode.Command) => command,
    );
    assert.deepEqual(registered.sort(), declared.sort());
  });
});
