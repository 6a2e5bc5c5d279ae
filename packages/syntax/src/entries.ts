import { parse } from './parse.js';
import { SYNTAX_PROBLEMS } from './problems.js';
import { COMMAND_FORMS } from './statements.js';

/** Some lines that can run by themselves, with the number of the first. */
export interface Entry {
  readonly text: string;
  readonly firstLine: number;
}

const { unclosedText, unclosedBracket, unclosedBlock, unexpected } = SYNTAX_PROBLEMS;

/** Gathers lines as they come, until no string, comment, bracket, block or operator is left open. */
export class EntryReader {
  private text = '';
  private count = 0;
  private firstLine = 1;
  /** Only a line that matches this can finish the entry. It avoids parsing a long block again at each line. */
  private endPattern: RegExp | undefined;

  get isWaiting(): boolean {
    return this.endPattern !== undefined;
  }

  take(line: string): Entry | undefined {
    this.text += `${line}\n`;
    this.count++;
    if (this.endPattern?.test(line) ?? true) this.endPattern = endPatternFor(this.text);
    return this.endPattern ? undefined : this.flush();
  }

  /** Returns the lines gathered so far, complete or not, and starts a new entry. */
  flush(): Entry {
    const entry = { text: this.text, firstLine: this.firstLine };
    [this.text, this.firstLine, this.endPattern] = ['', this.count + 1, undefined];
    return entry;
  }
}

function endPatternFor(text: string): RegExp | undefined {
  // A program that sends a command waits for the answer, so a faulty command must not wait for more lines.
  if (COMMAND_FORMS.has(/^\s*(\w+)\s+[^\s=]/.exec(text)?.[1] ?? '')) return undefined;
  // By itself, `Hub = type` reads a variable. Only the next line can show that it starts a type.
  const code = text.replace(/\/\/.*/g, '').trim();
  if (/^[^\s=]+\s*=\s*type$/.test(code)) return /\S/;
  const { problems, comments } = parse(text);
  const open = (kind: { code: number }): (typeof problems)[number] | undefined =>
    problems.find(({ code }) => code === kind.code);
  const quote = open(unclosedText);
  if (quote) return text.charAt(quote.span.start) === '/' ? /\*\// : /["'`]/;
  if (open(unclosedBracket)) return /[)\]}]/;
  if (open(unclosedBlock)) return /\b(end|next)\b/;
  const last = problems.at(-1);
  if (
    last?.code !== unexpected.code ||
    !/^([-+*/^,?:<>]|[=!<>]=|and|or)$/.test(text.slice(last.span.start, last.span.end))
  )
    return undefined;
  const rest = comments
    .reduceRight((all, { start, end }) => all.slice(0, start).padEnd(end) + all.slice(end), text)
    .slice(last.span.end);
  return rest.trim() === '' ? /\S/ : undefined;
}
