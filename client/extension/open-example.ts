import * as vscode from 'vscode';

const EXAMPLES = [
  {
    label: 'generation-expansion.lp',
    detail: 'Which power plants to build. Integers in the master, and a block for each season.',
  },
  {
    label: 'warehouse-location.lp',
    detail: 'Which warehouses to open. It shows feasibility cuts.',
  },
  {
    label: 'lot-sizing.lp',
    detail: 'When to set up a line. The smallest, and a good one to edit.',
  },
  {
    label: 'hourly-planning.lp',
    detail: 'Six weeks of hours in one piece. Its periods and budgets are found for you.',
  },
  { label: 'island-energy.lp', detail: 'A pure LP, split by an @master comment.' },
  { label: 'winter-gas.cor', detail: 'A two-stage SMPS model with 36 scenarios.' },
  { label: 'bakery-machines.mps', detail: 'A model in MPS.' },
  { label: 'gas-network.mps', detail: 'A network in MPS.' },
];

/** Opens a copy, which can be edited and saved, and which keeps those edits. `name` is asked for if it is no example's. */
export async function openExampleCommand(
  { extensionUri, globalStorageUri }: vscode.ExtensionContext,
  name: unknown,
): Promise<vscode.Uri | undefined> {
  const chosen =
    EXAMPLES.find(({ label }) => label === name) ??
    (await vscode.window.showQuickPick(EXAMPLES, {
      title: 'Open an example',
      ignoreFocusOut: true,
    }));
  if (chosen === undefined) return undefined;
  const { fs } = vscode.workspace;
  const [originals, copies] = [extensionUri, vscode.Uri.file(globalStorageUri.fsPath)].map((base) =>
    vscode.Uri.joinPath(base, 'examples'),
  );
  await fs.createDirectory(copies);
  const present = new Set((await fs.readDirectory(copies)).map(([file]) => file));
  for (const [file] of await fs.readDirectory(originals))
    if (!present.has(file))
      await fs.writeFile(
        vscode.Uri.joinPath(copies, file),
        await fs.readFile(vscode.Uri.joinPath(originals, file)),
      );
  const uri = vscode.Uri.joinPath(copies, chosen.label);
  await vscode.window.showTextDocument(uri, { preview: false, viewColumn: vscode.ViewColumn.One });
  return uri;
}
