import { Failure, Interpreter, type Completions, type Host } from '@odsl/runtime';
import { COMMAND_FORMS, EntryReader, parse, Source, type Entry } from '@odsl/syntax';
import { printErrors, syntaxDiagnostics } from '../output/report.js';
import { STDOUT, write } from '../output/streams.js';

/** What the REPL is ready for after a line. */
export type Readiness = 'entry' | 'more' | 'nothing';

const HELP = `Type any ODSL, one of these commands, or exit.\n${[...COMMAND_FORMS.values()].map((form) => `  ${form}\n`).join('')}`;

/** Runs lines as they arrive. After a problem is reported, the next line still runs. */
export class ReplSession {
  hasFailed = false;
  private readonly entries = new EntryReader();
  private readonly interpreter: Interpreter;

  constructor(host: Host, isOnTerminal: boolean) {
    this.interpreter = new Interpreter(host, { isInteractive: true, showsTables: isOnTerminal });
  }

  take(line: string): Readiness {
    // Alone, this word opens a block, unless a variable has taken the name.
    const isVariable =
      line.trim() === 'transaction' && !this.entries.isWaiting && this.interpreter.hasVariable('transaction');
    const entry = this.entries.take(isVariable ? `(${line})` : line);
    if (!entry) return 'more';
    const word = entry.text.trim();
    if (['exit', 'quit'].includes(word) && !this.interpreter.hasVariable(word)) return 'nothing';
    if (word === 'help' && !this.interpreter.hasVariable(word)) write(STDOUT, HELP);
    else this.run(entry);
    return 'entry';
  }

  /** Drops an unfinished entry. */
  cancel(): void {
    this.entries.flush();
  }

  /** Ends the input. An entry that is still unfinished is an error, and none of it runs. */
  end(): void {
    if (this.entries.isWaiting) this.run(this.entries.flush());
  }

  completions(line: string): Completions {
    return this.interpreter.completions(line);
  }

  private run({ text, firstLine }: Entry): void {
    const source = new Source('<repl>', text, firstLine);
    const { tree, problems } = parse(text);
    const errors = syntaxDiagnostics(source, problems);
    try {
      if (errors.length === 0) this.interpreter.run(source, tree);
    } catch (error) {
      if (!(error instanceof Failure)) throw error;
      errors.push(error);
    }
    this.hasFailed ||= errors.length > 0;
    printErrors(errors);
  }
}
