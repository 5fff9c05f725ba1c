import assert from 'node:assert/strict';
import * as vscode from 'vscode';
import type { FinishedEvent } from '../../../core/run/events';
import { SMALL_NL } from '../../support/nl-files';
import { PACKED } from '../../support/packed';
import { CORE, OPTIMUM, STOCH, TIME } from '../../support/shortfall-smps';
import { closeEditors, fileUri, lensTitles, show, solve, until } from './helpers';

const assertNear = ({ objective }: FinishedEvent, optimum: number) =>
  assert.ok(Math.abs(objective! - optimum) < 1e-3, `${objective}`);
const codesOf = (uri: vscode.Uri) =>
  vscode.languages
    .getDiagnostics(uri)
    .map(({ code }) => code)
    .join();

/** A file system that only the editor can reach, as that of a remote repository is. */
function serve(files: Record<string, string | Uint8Array>) {
  const contentOf = (uri: vscode.Uri) => {
    const content = files[uri.path.slice(1)];
    if (content === undefined) throw vscode.FileSystemError.FileNotFound(uri);
    return Buffer.from(content);
  };
  const refuse = () => assert.fail('Nothing is to be changed.');
  const { File, Directory } = vscode.FileType;
  return vscode.workspace.registerFileSystemProvider('virtual', {
    onDidChangeFile: new vscode.EventEmitter<vscode.FileChangeEvent[]>().event,
    watch: () => new vscode.Disposable(() => {}),
    stat: (uri) => ({
      ctime: 0,
      mtime: 0,
      ...(uri.path === '/'
        ? { type: Directory, size: 0 }
        : { type: File, size: contentOf(uri).length }),
    }),
    readDirectory: (uri) =>
      uri.path === '/' ? Object.keys(files).map((name) => [name, File]) : [],
    readFile: contentOf,
    writeFile: (uri, content) => void (files[uri.path.slice(1)] = content),
    ...{ createDirectory: refuse, delete: refuse, rename: refuse },
  });
}

describe("other tools' files", () => {
  afterEach(closeEditors);

  it('checks and solves an Xpansion study, with the unsaved text of a problem', async () => {
    const uri = fileUri('other/structure.txt');
    await show(uri);
    await until(async () => /1 master variable · 2 blocks \(Xpansion/.test(await lensTitles(uri)));
    assertNear(await solve(fileUri('other')), 32);
    await until(async () => /Last run: /.test(await lensTitles(uri)));

    const editor = await show(fileUri('other/week-9.mps'));
    const line = editor.document.positionAt(editor.document.getText().indexOf(' run cost'));
    await editor.edit((edit) => edit.insert(line, ' new cost 1\n'));
    await until(() => codesOf(uri) === 'assumed-weights,invalid-partition');
  });

  it('asks which of several stoch files is meant', async () => {
    let result: FinishedEvent | undefined;
    void solve(fileUri('other/storm.cor')).then((final) => (result = final));
    await until(
      async () => (
        await vscode.commands.executeCommand('workbench.action.acceptSelectedQuickOpenItem'),
        result
      ),
    );
    assertNear(result!, OPTIMUM);
  });

  it('reads, checks, solves and exports in a virtual workspace', async () => {
    const files: Parameters<typeof serve>[0] = {
      ...{ 'core.mps': CORE, 'time.mps': TIME, 'stoch.mps': STOCH },
      ...{ 'a.lp.xz': PACKED.xz, 'b.nl': SMALL_NL, 'structure.txt': 'src/\n  main.c\n' },
    };
    const served = serve(files);
    const at = (name: string) => vscode.Uri.parse(`virtual:/${name}`);
    const languageOf = async (name: string) =>
      (await vscode.workspace.openTextDocument(at(name))).languageId;
    try {
      await show(at('core.mps'));
      await until(async () => /3 scenarios/.test(await lensTitles(at('core.mps'))));
      assert.equal(codesOf(at('core.mps')), 'guessed-companions');
      await until(async () => (await languageOf('stoch.mps')) === 'smps');
      await until(async () => (await languageOf('structure.txt')) === 'plaintext');
      assertNear(await solve(at('stoch.mps')), OPTIMUM);
      assertNear(await solve(at('a.lp.xz')), 26);
      assertNear(await solve(at('b.nl')), 13);
      await vscode.commands.executeCommand('benders.exportAnn', at('b.nl'), at('b.ann'));
      assert.match(Buffer.from(files['b.ann']).toString(), /_svar\[3\]/);
      await closeEditors();
    } finally {
      served.dispose();
    }
  });
});
