import { expect, it } from 'vitest';
import manifest from '../../package.json';
import { settingsSchema } from '../../scripts/settings';
import { chooseLauncher } from '../editor/support/choose-launcher';

it('declares the settings that the options give (run "npm run settings" to update them)', () => {
  expect(manifest.contributes.configuration.properties).toEqual(settingsSchema());
});

it.each([
  ['linux', true, false, 'code-server'],
  ['linux', false, true, 'desktop'],
  ['linux', false, false, undefined],
  ['darwin', true, false, 'desktop'],
  ['win32', false, false, 'desktop'],
] as const)(
  'editor tests on %s, with Chromium %s and a display %s, use %s',
  (platform, hasChromium, hasDisplay, launcher) => {
    expect(chooseLauncher({ platform, hasChromium, hasDisplay, hasCompiler: true })).toBe(launcher);
  },
);
