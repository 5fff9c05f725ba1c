import assert from 'node:assert/strict';
import { useWorkbench } from './use-workbench';

describe('a new user, in Restricted Mode', () => {
  const workbench = useWorkbench({ isTrusted: false });

  it('goes from the walkthrough to a solved example', async () => {
    const { page, webview } = workbench;
    await workbench.statusBar(/Restricted Mode/).waitFor();
    await workbench.runCommand('Welcome: Open Walkthrough');
    await page
      .locator('.quick-input-list .monaco-list-row', { hasText: 'Get Started with Benders Studio' })
      .click();
    await page.getByRole('button', { name: 'Open Example' }).click();
    await page
      .locator('.quick-input-list .monaco-list-row', { hasText: 'generation-expansion.lp' })
      .click();
    await workbench.runCommand('View: Close Other Editors in Group');
    await workbench.codeLens('Solve with Benders').click();
    await webview.locator('header', { hasText: /Optimal.*614247.28/ }).waitFor();
  });

  it('sees hostile names as text, in the panel and in a hover', async () => {
    const { page, webview } = workbench;
    await workbench.runCommand('View: Focus First Editor Group');
    await workbench.openFile('hostile.mps');
    await workbench.codeLens('Solve with Benders').click();
    await webview.locator('header', { hasText: /hostile.mps.*Optimal/ }).waitFor();
    await webview.locator('.iterations .rows .row').first().click();
    await webview.locator('.cut', { hasText: /<img\/src=x.*<b>row<\/b>/ }).waitFor();
    await webview.getByRole('tab', { name: 'Solution' }).click();
    await webview.getByRole('gridcell', { name: '__proto__' }).waitFor();
    assert.equal(await webview.locator('img, b, a, [data-ran]').count(), 0);

    await workbench.goToLine(6);
    await page.keyboard.press('End');
    await page.keyboard.press('Home');
    await workbench.runCommand('Show or Focus Hover');
    const hover = page.locator('.monaco-hover', { hasText: '[a](command:workbench' });
    await hover.waitFor();
    assert.equal(await hover.locator('a[data-href*=showAbout], img').count(), 0);
  });
});
