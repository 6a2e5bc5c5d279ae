import { Failure, Interpreter } from '@odsl/runtime';
import type { Value } from '@odsl/runtime/values';
import { parse, Source } from '@odsl/syntax';
import { expect } from 'vitest';
import { testHost } from '../support/execute.js';
import { expectClear, expectSound, trying } from './fuzzing.js';

const parsed = new Map<string, ReturnType<typeof parse>>();

/** Most trials repeat a script with other values. */
function parseOnce(script: string) {
  if (parsed.size > 5000) parsed.clear();
  if (!parsed.has(script)) parsed.set(script, parse(script));
  return parsed.get(script)!;
}

/** One run that goes on from trial to trial. Each must end in a result or a clear error of the script. */
export class Trials {
  private readonly printed: string[] = [];
  private readonly interpreter = new Interpreter(testHost({ printed: this.printed }));

  constructor(setUp = '') {
    expect(this.run(setUp, 'the set-up').error?.message).toBeUndefined();
  }

  get session() {
    return this.interpreter['session'];
  }

  set(name: string, value: Value) {
    this.session.globals.store(this.session.globalSlot(name), value);
  }

  run(script: string, about = script): { output: string; error?: Failure | undefined } {
    const { tree, problems } = parseOnce(script);
    if (problems[0]) expect.fail(`${script}\n${problems[0].message}`);
    let error: Failure | undefined;
    trying(about);
    try {
      this.interpreter.run(new Source('trial', script), tree);
    } catch (thrown) {
      if (!(thrown instanceof Failure)) throw thrown;
      error = thrown;
    }
    const output = this.printed.splice(0).join('');
    if (error && !error.message.startsWith('Assertion failed')) expectClear(error, about);
    expectSound(output, about);
    return { output, error };
  }
}
