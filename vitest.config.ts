import { defineConfig } from 'vitest/config';

export default defineConfig({
  test: {
    // An odd local zone exposes any result that depends on the machine's clock settings.
    // No test may reach the store of whoever runs it.
    env: { TZ: 'Pacific/Chatham', ODSL_STORE: '' },
    // The command runs a deep script on a thread with a large stack. Tests that run one in process need it too.
    execArgv: ['--stack-size=5000'],
    setupFiles: ['test/support/properties.ts'],
    testTimeout: 120_000,
    projects: [
      {
        extends: true,
        test: {
          name: 'unit',
          // Downloads must go straight to the tests' own servers.
          env: { no_proxy: '*' },
          include: ['packages/*/test/**/*.test.ts', 'test/*.test.ts', 'test/fuzz/*.test.ts'],
        },
      },
      {
        extends: true,
        test: {
          name: 'editors',
          include: ['test/editors/*.test.ts'],
          fileParallelism: false,
          // Keys can reach a busy workbench before it listens for them.
          retry: 2,
          expect: { poll: { timeout: Number(process.env.PATIENCE ?? 60_000) } },
        },
      },
      {
        extends: true,
        test: {
          name: 'postgres',
          include: [
            'test/{scripts,blocks,lens-properties,durability,rest,rest-server}.test.ts',
            'test/postgres/*.test.ts',
          ],
          globalSetup: 'test/support/cluster.ts',
          // Some of them stop the cluster.
          fileParallelism: false,
        },
      },
      { extends: true, test: { name: 'packaging', include: ['test/packaging/*.test.ts'], testTimeout: 900_000 } },
    ],
  },
});
