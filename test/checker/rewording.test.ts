import { describe, expect, test, vi } from 'vitest';
import { diagnosticsOf } from '../support/checking.js';
import { casesOf, filesIn } from '../support/corpus.js';
import { execute } from '../support/execute.js';

// While `scrambling.isOn`, every problem has the same meaningless message and hint. Nothing else about it may change.

const scrambling = vi.hoisted(() => ({ isOn: false }));

vi.mock('../../packages/model/src/problems.js', async (original) => {
  const actual = await original<typeof import('../../packages/model/src/problems.js')>();
  const OdslError = new Proxy(actual.OdslError, {
    construct(target, args, subclass) {
      const error = Reflect.construct(target, args, subclass);
      return scrambling.isOn ? Object.assign(error, { message: 'm', hint: 'h' }) : error;
    },
  });
  return { ...actual, OdslError };
});

function bothWays<Result>(work: () => Result): [Result, Result] {
  const usual = work();
  scrambling.isOn = true;
  try {
    return [usual, work()];
  } finally {
    scrambling.isOn = false;
  }
}

const scriptsIn = (...folders: string[]) =>
  folders
    .flatMap((folder) => filesIn(folder, '.odsl'))
    .flatMap(({ text }) => casesOf(text).map(({ script }) => script));

describe('with other words for every problem', () => {
  test('the messages do differ', () => {
    const texts = bothWays(() => execute('print Date("x")').error?.text);
    expect(texts).toEqual([expect.stringContaining('not a date'), 'm. h']);
  });

  test('the checker gives the same codes, severities, places and fixes', () => {
    for (const script of scriptsIn('test/checker', 'test/scripts', 'packages/checker/src/diagnostics')) {
      const [usual, scrambled] = bothWays(() => diagnosticsOf(script).map((each) => ({ ...each, text: '' })));
      expect(scrambled, script).toEqual(usual);
    }
  });

  test('a query still passes over a record whose field is absent', () => {
    const script =
      'rows = [{hub: "ttf"}, {}]\nfound = find rows where upper(hub) == "TTF"\nprint found.size\n' +
      'rows = [{day: Date("2024-01-04")}, {}]\nfound = find rows where day.next() > "2024"\nprint found.size';
    expect(bothWays(() => execute(script))).toEqual([{ output: '1\n1' }, { output: '1\n1' }]);
  });
});
