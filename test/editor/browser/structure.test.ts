import assert from 'node:assert/strict';
import { colouredPixels, useWorkbench } from './use-workbench';

describe('the structure view', () => {
  const workbench = useWorkbench();
  const canvas = () => workbench.webview.locator('.reordered canvas');

  it('opens from the code lens, with both matrices and the sizes', async () => {
    await workbench.openFile('island-energy.lp');
    await workbench.codeLens('3 master variables · 4 blocks').click();
    await workbench.webview.getByRole('row', { name: /Block 4 8 12 30 3/ }).waitFor();
    await workbench.webview.locator('.reordered .range', { hasText: '49 rows down' }).waitFor();
    for (const order of ['.written', '.reordered'])
      assert.ok((await colouredPixels(workbench, order)) > 1000, order);
  });

  it('names what is under the pointer, and a click goes to that term', async () => {
    const position = { x: 2, y: 2 };
    await canvas().hover({ position });
    await workbench.webview
      .locator('.reordered .tip', { hasText: /Row land in the master.*size_solar/ })
      .waitFor();
    await canvas().click({ position });
    await workbench.statusBar(/Ln 18, Col 18 \(10 selected\)/).waitFor();
  });

  it('zooms by keyboard', async () => {
    await canvas().press('+');
    await workbench.webview.locator('.reordered .range', { hasText: 'rows 10 to 40' }).waitFor();
  });

  it('follows an edit, and applies a suggestion with a click', async () => {
    await workbench.goToLine(5);
    await workbench.runCommand('Delete Line');
    await workbench.webview.locator('.description', { hasText: 'Nothing to split' }).waitFor();
    await workbench.codeLens('Suggest a decomposition').click();
    await workbench.page
      .locator('.quick-input-list .monaco-list-row', { hasText: '@master size_*' })
      .click();
    await workbench.webview.locator('.description', { hasText: '4 blocks' }).waitFor();
  });

  it('opens a block as an LP document', async () => {
    await workbench.webview.getByRole('gridcell', { name: 'Block 3' }).dblclick();
    await workbench.page.locator('.view-line', { hasText: /Block\s3\sof\s4/ }).waitFor();
  });

  it('shows what is found in a model in one piece, and saves it with a click', async () => {
    const found = /5 capacities, \d+ periods, 1 row shared out/.source;
    await workbench.openFile('hourly-planning.lp');
    await workbench.codeLens(new RegExp(`${found} \\(found\\)`)).click();
    await workbench.webview.locator('.names', { hasText: 'shared out: co2_cap' }).waitFor();
    await workbench.webview.locator('.key .budget').waitFor();
    await workbench.webview.getByRole('button', { name: 'Save this partition' }).click();
    await workbench.page.locator('.view-line', { hasText: /@master\ssize_\*/ }).waitFor();
    await workbench.codeLens(new RegExp(`${found} \\(@master\\)`)).waitFor();
  });
});
