import * as vscode from 'vscode';
import type { PartitionFormat } from '../../core/decomposition/export-partition';
import { countOf } from '../../core/formats/counts';
import { setMasterComment } from '../../core/formats/partition/master-comment';
import { formatOfDocument } from '../../core/formats/read-model';
import { MASTER, numberOfBlock } from '../../core/model/parts';
import { describeSuggestion, NO_SUGGESTION } from '../../core/run/wording';
import { showWritten } from './convert-command';
import type { Server } from './language-client';
import { showError, showInformation, withProgress } from './messages';
import { openIfEditable } from './models';
import { saveFile } from './save-file';

/** More patterns than this would bury the model under its comments, so they go to a file. */
const MOST_COMMENTED_PATTERNS = 2000;
const MOST_PATTERNS_SHOWN = 12;

/** Lists the candidates, and applies the one that is clicked. Gives whether the partition changed. */
export async function suggestCommand(server: Server, uri: vscode.Uri): Promise<boolean> {
  const result = await withProgress('Looking for blocks', () =>
    server.ask('benders/suggest', uri, {}),
  );
  if (result === null) return false;
  if ('error' in result || result.suggestions.length === 0) {
    void showInformation('error' in result ? result.error : NO_SUGGESTION);
    return false;
  }
  const items = result.suggestions.map((suggestion) => {
    const { patterns } = suggestion;
    const more =
      patterns.length > MOST_PATTERNS_SHOWN
        ? ` and ${countOf(patterns.length - MOST_PATTERNS_SHOWN, 'more pattern')}`
        : '';
    // A list would draw `$(name)` as an icon.
    const detail = `@master ${patterns.slice(0, MOST_PATTERNS_SHOWN).join(' ')}${more}`.replaceAll(
      '$(',
      '\\$(',
    );
    return { label: describeSuggestion(suggestion), detail, patterns };
  });
  const chosen = await vscode.window.showQuickPick(items, {
    title: 'Suggested decompositions, the best first',
    placeHolder: 'Choose one to apply it',
    ignoreFocusOut: true,
  });
  return chosen !== undefined && applyPatterns(server, uri, chosen.patterns);
}

/** Writes the partition in use into the model. Gives whether it has. */
export async function savePartitionCommand(server: Server, uri: vscode.Uri): Promise<boolean> {
  const result = await withProgress('Saving the partition', () =>
    server.ask('benders/masterPatterns', uri, {}),
  );
  if (result !== null && 'error' in result) void showInformation(result.error);
  return result !== null && 'patterns' in result && applyPatterns(server, uri, result.patterns);
}

export async function exportPartitionCommand(
  server: Server,
  uri: vscode.Uri,
  format: PartitionFormat,
  target?: unknown,
  patterns?: readonly string[],
): Promise<vscode.Uri | undefined> {
  const result = await server.ask('benders/exportPartition', uri, { format, patterns });
  if (result === null) return undefined;
  if ('error' in result) return void showError(result.error);
  const saved = await saveFile({ model: uri, suffix: `.${format}`, target }, result.text);
  if (saved && result.notes.length > 0)
    void showInformation(
      `The file is saved, but gives SCIP another partition. ${result.notes.join(' ')}`,
    );
  return saved;
}

/** Opens the master (part 0), a block or a scenario as an LP document. */
export async function openPartCommand(
  server: Server,
  uri: vscode.Uri,
  given: unknown,
): Promise<void> {
  const numbers = server.analysisOf(uri)?.summary?.blockNumbers;
  const part = Number.isInteger(given) ? Math.abs(Number(given)) : await askForPart(numbers);
  if (part === undefined) return;
  await showWritten(
    uri,
    await server.ask('benders/part', uri, { part }),
    'lp',
    part === MASTER ? 'master' : `block-${numberOfBlock(part, numbers)}`,
  );
}

/** The user goes by the numbers of the partition's file, which may count from 0. */
async function askForPart(numbers: readonly number[] | undefined): Promise<number | undefined> {
  const ofMaster = numbers?.includes(0) ? 'm' : '0';
  const partOf = (text: string): number | undefined => {
    if (text.trim() === ofMaster) return MASTER;
    if (!/^\d{1,15}$/.test(text.trim())) return undefined;
    return numbers ? numbers.indexOf(Number(text)) + 1 || undefined : Number(text);
  };
  const typed = await vscode.window.showInputBox({
    title: 'Open as LP',
    prompt: `The number of a block or scenario, or ${ofMaster} for the master.`,
    value: String(numberOfBlock(1, numbers)),
    ignoreFocusOut: true,
    validateInput: (text) =>
      partOf(text) === undefined ? 'Write the number of a block.' : undefined,
  });
  return typed === undefined ? undefined : partOf(typed);
}

async function applyPatterns(
  server: Server,
  uri: vscode.Uri,
  patterns: readonly string[],
): Promise<boolean> {
  const document = await openIfEditable(uri);
  const format = document && formatOfDocument(document.languageId, uri.path);
  const isOutranked = ['comment', 'dec'].includes(server.analysisOf(uri)?.summary?.source ?? '');
  if (!document || !format || (patterns.length > MOST_COMMENTED_PATTERNS && !isOutranked))
    return (await exportPartitionCommand(server, uri, 'ann', undefined, patterns)) !== undefined;

  const edit = new vscode.WorkspaceEdit();
  for (const { start, end, text } of setMasterComment(document.getText(), format, patterns))
    edit.replace(uri, new vscode.Range(document.positionAt(start), document.positionAt(end)), text);
  return vscode.workspace.applyEdit(edit);
}
