import assert from 'node:assert/strict';
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { HAS_REDIS, TestCluster } from '../../support/cluster';
import { useWorkbench } from './use-workbench';

const PASSWORD = 'correct-horse-7';

(HAS_REDIS || process.env.CI ? describe : describe.skip)(
  'a cluster, which needs redis-server',
  () => {
    const cluster = new TestCluster({ password: PASSWORD });
    before(() => cluster.startRedis().then(() => cluster.startWorkers(2)));
    after(() => cluster.stop());
    const workbench = useWorkbench();
    const solve = async (name: string) => {
      await workbench.runCommand('View: Focus First Editor Group');
      await workbench.openFile(name);
      await workbench.codeLens('Solve with Benders').click();
      await workbench.webview
        .locator('header', { hasText: new RegExp(`${name}.*Optimal`) })
        .waitFor();
    };

    it('cannot be set by a workspace', async () => {
      const settings = { 'benders.cluster': cluster.url, 'benders.method': 'classic' };
      writeFileSync(join(workbench.folder, '.vscode/settings.json'), JSON.stringify(settings));
      await workbench.open();
      await solve('peak.lp');
      await workbench.webview.locator('header', { hasText: 'method classic' }).waitFor();
      assert.equal(await workbench.webview.locator('.workers').isVisible(), false);
      assert.doesNotMatch(workbench.readOutput('Benders'), /cluster/i);
    });

    it('takes the blocks once the user has set it, and given its password', async () => {
      const { page, webview } = workbench;
      workbench.setUserSettings({ 'benders.cluster': cluster.url });
      await workbench.open();
      await solve('lot-sizing.lp');
      await webview.locator('.notices', { hasText: 'it asks for a password' }).waitFor();

      await workbench.runCommand("Set the Cluster's Password");
      await page.locator('.quick-input-box input[type=password]').fill(PASSWORD);
      await page.keyboard.press('Enter');
      await solve('warehouse-location.lp');
      await webview
        .locator('.workers summary', { hasText: /2 workers did \d+ block solves/ })
        .click();
      await webview
        .locator('.workers li', { hasText: /1 thread, [12] block/ })
        .nth(1)
        .waitFor();
      assert.doesNotMatch(workbench.readOutput('Benders'), new RegExp(PASSWORD));
    });
  },
);
