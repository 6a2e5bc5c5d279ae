import { availableParallelism } from 'node:os';
import { defineConfig } from 'vitest/config';
import { BaseSequencer, type TestSpecification } from 'vitest/node';

/** These mock a module, so each needs modules of its own. */
const ISOLATED = ['test/checker/rewording.test.ts'];

/** These need other programs, and each has a project and a script of its own. */
const SPECIAL = ['test/{editors,postgres,packaging}/**'];

/** The files that take longest. Any that started late would run on alone, with the other cores idle. */
const SLOW = /(prefixes|properties|limits|durability|built-ins|rest-server|downloads)\.test\.ts$/;

/** In a fresh clone Vitest knows no durations, and would order the files by their size. */
class SlowFirst extends BaseSequencer {
  override async sort(files: TestSpecification[]): Promise<TestSpecification[]> {
    // Isolated files go first, since a worker that is started for one of them is not kept.
    const rank = ({ project, moduleId }: TestSpecification): number =>
      project.config.isolate ? 0 : SLOW.test(moduleId) ? 1 : 2;
    return (await super.sort(files)).sort((a, b) => rank(a) - rank(b));
  }
}

export default defineConfig({
  test: {
    // An odd local zone exposes any result that depends on the machine's clock settings.
    // No test may reach the store of whoever runs it.
    env: { TZ: 'Pacific/Chatham', ODSL_STORE: '' },
    // The command runs a deep script on a thread with a large stack. Tests that run one in process need it too.
    // A larger young generation saves the property tests most of their garbage collection.
    execArgv: ['--stack-size=5000', '--max-semi-space-size=64'],
    setupFiles: ['test/support/properties.ts'],
    testTimeout: 120_000,
    // Many tests wait for a process or a disk, so one worker more than there are cores keeps all the cores busy.
    maxWorkers: availableParallelism() + 1,
    sequence: { sequencer: SlowFirst },
    coverage: {
      // The other packages run mostly in processes of their own, which are not measured.
      include: ['packages/{model,syntax,store,formats,runtime,checker}/src/**/*.ts'],
      exclude: ['**/generated/**'],
      reporter: ['text-summary', 'html'],
      reportOnFailure: true,
    },
    projects: [
      {
        extends: true,
        test: {
          name: 'unit',
          // Downloads must go straight to the tests' own servers.
          env: { no_proxy: '*' },
          include: ['packages/*/test/**/*.test.ts', 'test/*/*.test.ts'],
          exclude: [...ISOLATED, ...SPECIAL],
          // A worker then loads the source once, and not once for each file.
          isolate: false,
        },
      },
      { extends: true, test: { name: 'unit-isolated', include: ISOLATED } },
      {
        extends: true,
        test: {
          name: 'editors',
          include: ['test/editors/*.test.ts'],
          fileParallelism: false,
          expect: { poll: { timeout: Number(process.env.PATIENCE ?? 60_000) } },
        },
      },
      ...['postgres', 'pgbouncer'].map((name) => ({
        extends: true as const,
        test: {
          name,
          include: [
            'test/language/{scripts,lens-properties}.test.ts',
            'test/store/{blocks,durability,concurrency,damage,history,history-properties,migration}.test.ts',
            'test/{rest,postgres}/*.test.ts',
          ],
          // Each query is a round trip.
          testTimeout: 300_000,
          globalSetup: 'test/support/cluster.ts',
          // Some of them stop the cluster.
          fileParallelism: false,
        },
      })),
      { extends: true, test: { name: 'packaging', include: ['test/packaging/*.test.ts'], testTimeout: 900_000 } },
    ],
  },
});
