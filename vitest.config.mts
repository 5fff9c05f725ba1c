import { defineConfig } from 'vitest/config';
import { bundleTests } from './scripts/bundle-tests.mts';

export default defineConfig({
  plugins: [bundleTests()],
  test: {
    reporters: 'dot',
    include: ['test/**/*.test.ts'],
    exclude: ['test/editor/**'],
    // Vitest would leave a core idle, which is half of a small machine.
    maxWorkers: '100%',
    // Only a guard against a hang: no test passes or fails by its speed.
    testTimeout: 300_000,
  },
});
