import { posix } from 'node:path';
import * as vscode from 'vscode';
import { startOfText } from '../../core/formats/decode-text';
import { isCoreName } from '../../core/formats/read-model';
import { recognize } from '../../core/formats/recognize';
import { readStructure } from '../../core/formats/xpansion/read-structure';
import { documentOf } from './models';

/** VS Code chooses a language by the name. Where the text says otherwise, this corrects it, once, so that the user's own choice stays. */
export function correctLanguages(): vscode.Disposable {
  const seen = new Set<string>();
  const correct = (document: vscode.TextDocument): void => {
    const address = document.uri.toString();
    const language =
      seen.has(address) || document.isUntitled ? undefined : betterLanguage(document);
    if (language === undefined) return;
    seen.add(address);
    void vscode.languages.setTextDocumentLanguage(document, language);
  };
  // A change of language closes a document and opens it again at once.
  const forget = ({ uri }: vscode.TextDocument): unknown =>
    setTimeout(() => documentOf(uri) ?? seen.delete(uri.toString()));
  vscode.workspace.textDocuments.forEach(correct);
  return vscode.Disposable.from(
    vscode.workspace.onDidOpenTextDocument(correct),
    vscode.workspace.onDidCloseTextDocument(forget),
  );
}

function betterLanguage(document: vscode.TextDocument): string | undefined {
  const { languageId, uri } = document;
  if (languageId !== 'mps' && languageId !== 'xpansion-structure') return undefined;
  const start = startOfText(document.getText(new vscode.Range(0, 0, 500, 0)));
  // Many a structure.txt is something else altogether.
  if (languageId === 'xpansion-structure')
    return /\S/.test(start) && readStructure(start).links.length === 0 ? 'plaintext' : undefined;
  const content = recognize(start);
  if (content === 'time' || content === 'stoch') return 'smps';
  return content === 'lp' && isCoreName(posix.basename(uri.path)) ? 'lp' : undefined;
}
