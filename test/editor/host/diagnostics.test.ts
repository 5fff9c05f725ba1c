import assert from 'node:assert/strict';
import * as vscode from 'vscode';
import { closeEditors, fileUri, openText, until } from './helpers';

const found = (uri: vscode.Uri, count: number) =>
  until(
    () =>
      vscode.languages.getDiagnostics(uri).length === count && vscode.languages.getDiagnostics(uri),
  );

describe('diagnostics', () => {
  afterEach(closeEditors);

  it('underline each mistake of a file, and follow the typing', async () => {
    const editor = await vscode.window.showTextDocument(fileUri('broken.lp'));
    const { document } = editor;
    const diagnostics = await found(document.uri, 2);
    assert.deepEqual(
      diagnostics.map(({ code, range }) => [code, range.start.line, document.getText(range)]),
      [
        ['missing-operator', 3, 'y'],
        ['missing-number', 4, '<='],
      ],
    );

    await editor.edit((edit) => edit.insert(diagnostics[0].range.start, '+ '));
    assert.equal((await found(document.uri, 1))[0].code, 'missing-number');
  });

  it('cover an MPS document that has never been saved', async () => {
    const { document } = await openText('mps', 'ROWS\n N cost\nCOLUMNS\n x cots 1\nENDATA\n');
    const [{ code, range, severity }] = await found(document.uri, 1);
    assert.deepEqual(
      [code, document.getText(range), severity],
      ['unknown-row', 'cots', vscode.DiagnosticSeverity.Error],
    );
  });
});
