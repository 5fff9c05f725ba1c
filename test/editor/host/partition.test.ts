import assert from 'node:assert/strict';
import * as vscode from 'vscode';
import {
  closeEditors,
  fileUri,
  lensTitles,
  openText,
  show,
  solve,
  until,
  withSettings,
} from './helpers';

const PURE = 'min\n 3 cap + a + b\nst\n ra: a + cap >= 2\n rb: b + cap >= 5\nend\n';

describe('partitions', () => {
  afterEach(closeEditors);

  it('takes the master from the setting, and says so in the code lens', async () => {
    const { document } = await openText('lp', PURE);
    await until(async () => /Nothing to split.*Suggest/.test(await lensTitles(document.uri)));
    await withSettings({ master: ['ca*'] }, async () => {
      await until(async () =>
        (await lensTitles(document.uri)).includes('1 master variable · 2 blocks (setting)'),
      );
      const { objective, partition, blocks } = await solve(document.uri);
      assert.deepEqual([objective, partition, blocks], [7, 'setting', 2]);
    });
  });

  it('exports the partition, and uses the file once it lies beside a model', async () => {
    const [model, target] = [fileUri('pure.lp'), fileUri('pure.ann')];
    await vscode.workspace.fs.writeFile(model, Buffer.from(PURE));
    await vscode.commands.executeCommand(
      'benders.exportAnn',
      (await openText('lp', `\\ @master cap\n${PURE}`)).document.uri,
      target,
    );
    assert.match(
      String(await vscode.workspace.fs.readFile(target)),
      /name='b' index='2' value='2'/,
    );
    assert.equal((await solve(model)).partition, 'ann');
  });

  it('opens a block as an LP document', async () => {
    await vscode.commands.executeCommand('benders.openPart', fileUri('island-energy.lp'), 2);
    const text = await until(() =>
      vscode.workspace.textDocuments.find(({ uri }) => uri.path.startsWith('Untitled'))?.getText(),
    );
    assert.match(text, /Block 2 of 4[^]*demand_spring_night/);
    assert.doesNotMatch(text, /winter/);
  });

  it('solves SMPS from its stoch file, with the unsaved text of its core', async () => {
    const before = await solve(fileUri('winter-gas.sto'));
    const editor = await show(fileUri('winter-gas.cor'));
    const at = editor.document.getText().indexOf('6000');
    await editor.edit((edit) =>
      edit.replace(
        new vscode.Range(editor.document.positionAt(at), editor.document.positionAt(at + 2)),
        '55',
      ),
    );
    const after = await solve(fileUri('winter-gas.sto'));
    assert.deepEqual([before.blocks, before.solution!.names], [36, ['contract', 'stored']]);
    assert.ok(after.objective! > before.objective! + 1);
  });
});
