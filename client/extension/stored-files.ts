import * as vscode from 'vscode';
import { DISK } from '../../core/files/disk';

export async function listFolder(uri: vscode.Uri): Promise<string[]> {
  if (uri.scheme === 'untitled') return [];
  const entries = await vscode.workspace.fs.readDirectory(uri).then(undefined, () => []);
  return entries.map(([name]) => name);
}

/** Gives nothing if there is no such file. With `mostBytes`, the rest may be left out. */
export async function readStored(
  uri: vscode.Uri,
  mostBytes?: number,
): Promise<string | Uint8Array | undefined> {
  if (uri.scheme === 'file') return DISK.read(uri.fsPath, mostBytes);
  try {
    return (await vscode.workspace.fs.readFile(uri)).subarray(0, mostBytes);
  } catch (error) {
    if (error instanceof vscode.FileSystemError && error.code === 'FileNotFound') return undefined;
    throw error;
  }
}
