import type { Located, ScriptPart, ScriptText } from '@odsl/explorer/protocol';
import { EntryReader, findRegions, spanOf, type ast, type Span } from '@odsl/syntax';
import { regionOf, selectionOf } from '../commands/regions.js';
import { parseScript, type Script } from '../host/scripts.js';

/** The part of a script that is to run. */
export interface Part extends Script, Located {
  /** The imports and function definitions above it, which run first, so that each name means what it would in a run. */
  readonly preamble: readonly ast.Statement[];
  readonly statements: readonly ast.Statement[];
}

/** Finds parts in scripts. It keeps the last tree, since most runs are of the text that was run before. */
export class PartFinder {
  private last: Script | undefined;

  find(script: ScriptText, part: ScriptPart): Part {
    if (this.last?.source.text !== script.text || this.last.source.name !== script.name)
      this.last = parseScript(script);
    const whole = this.last;
    const { source } = whole;
    const lineOf = (offset: number): number => source.positionAt(offset).line;
    const span = part.kind !== 'selection' ? undefined : part.start < part.end ? part : statementAt(whole, part.start);
    const parsed = span ? selectionOf(whole, span) : { ...whole, statements: whole.tree.statements };
    const all =
      parsed.problems.length > 0 ? [] : part.kind === 'region' ? regionOf(whole, part.number) : parsed.statements;
    const start = span?.start ?? (part.kind === 'region' ? regionStart(whole, part.number) : 0);
    const statements = all.filter((statement) => spanOf(statement).start >= start);
    return {
      ...parsed,
      preamble: parsed.tree.statements.filter(
        (statement) => ['Import', 'FunctionDefinition'].includes(statement.$type) && spanOf(statement).end <= start,
      ),
      statements,
      hasErrors: parsed.problems.length > 0,
      firstLine: lineOf(statements[0] ? spanOf(statements[0]).start : start),
      lastLines: parsed.problems[0]
        ? [lineOf(parsed.problems[0].span.start)]
        : statements.map((statement) => lineOf(spanOf(statement).end - 1)),
      next: span && firstTokenFrom(whole, span.end),
    };
  }
}

const regionStart = ({ source, comments }: Script, number: number): number =>
  findRegions(source.text, comments)[number - 1]?.span.start ?? 0;

/** Where the first thing that is neither space nor a comment starts, from an offset on. */
function firstTokenFrom({ source, comments }: Script, offset: number): number | undefined {
  const token = /\S/g;
  for (token.lastIndex = offset; token.test(source.text);) {
    const at = token.lastIndex - 1;
    const comment = comments.find(({ start, end }) => start <= at && at < end);
    if (!comment) return at;
    token.lastIndex = comment.end;
  }
  return undefined;
}

/** The outermost statement on the cursor's line, with its whole block. On a line with none, it is the next. */
function statementAt(script: Script, cursor: number): Span {
  const { source, tree, problems } = script;
  const lineStart = cursor - (source.positionAt(cursor).column - 1);
  const from = firstTokenFrom(script, lineStart) ?? Infinity;
  const spans = problems.length === 0 ? tree.statements.map((statement) => spanOf(statement)) : entriesOf(source.text);
  return spans.find(({ end }) => end > from) ?? { start: cursor, end: cursor };
}

/** In a script with syntax errors the tree cannot be trusted, so its lines are grouped as the REPL groups them. */
function entriesOf(text: string): Span[] {
  const [reader, spans] = [new EntryReader(), [] as Span[]];
  let [start, end] = [0, -1];
  for (const line of text.split('\n')) {
    end += line.length + 1;
    if (!reader.take(line)) continue;
    spans.push({ start, end });
    start = end + 1;
  }
  return reader.isWaiting ? [...spans, { start, end }] : spans;
}
