import { defineConfig } from 'vitest/config';

const SLOW = 'tests/**/*.slow.test.{js,ts}';
const project = (name, seconds, files) => ({
  test: { name, ...files, testTimeout: 1000 * seconds, hookTimeout: 1000 * seconds },
});

export default defineConfig({
  test: {
    globalSetup: 'tests/build-first.js',
    maxWorkers: 2,
    projects: [
      project('quick', 120, { include: ['tests/**/*.test.{js,ts}'], exclude: [SLOW] }),
      project('slow', 1200, { include: [SLOW] }),
    ],
  },
});
