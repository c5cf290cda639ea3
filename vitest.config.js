import { defineConfig } from 'vitest/config';

export default defineConfig({
  // Vitest would leave a core idle, which on a machine with two is half of it.
  test: { maxWorkers: '100%', include: ['test/**/*.test.ts'], testTimeout: 120_000, hookTimeout: 120_000 },
});
