import type { IToken } from 'chevrotain';
import { SYNTAX_LIMITS, syntaxProblem, type Repair, type SyntaxProblem } from '../problems.js';
import { wordsOfStatements } from '../statements.js';
import { tokenSpan, type Vocabulary } from '../tokens.js';
import { indentOf, type Line } from './lines.js';
import type { Role } from './roles.js';

/** A line, and the number of blocks around it. */
export interface NestedLine {
  readonly line: Line;
  readonly depth: number;
}

interface Block {
  readonly keyword: IToken;
  readonly indent: number;
  hasElse: boolean;
}

const CLOSED_BY_NEXT = wordsOfStatements(({ closer }) => closer === 'next');

const closerOf = (block: Block): string => (CLOSED_BY_NEXT.includes(block.keyword.image) ? 'next' : 'end');

function accepts(block: Block, closer: IToken): boolean {
  const isElse = closer.image === 'else' || closer.image === 'elseif';
  return isElse ? block.keyword.image === 'if' && !block.hasElse : closer.image === closerOf(block);
}

/**
 * Returns the lines with every block closed, so that the parser never meets an unbalanced block. Indentation means
 * nothing in a valid script. In a broken script it shows which block is missing its `end`.
 */
export function balanceBlocks(roles: readonly Role[], vocabulary: Vocabulary, problems: SyntaxProblem[]): NestedLine[] {
  const plain = new Balancer(roles, vocabulary, false);
  if (plain.problems.length === 0) return plain.lines;
  const guided = new Balancer(roles, vocabulary, true);
  const best = guided.problems.length <= plain.problems.length ? guided : plain;
  for (const problem of best.problems) problems.push(problem);
  return best.lines;
}

class Balancer {
  readonly lines: NestedLine[] = [];
  readonly problems: SyntaxProblem[] = [];
  private readonly open: Block[] = [];

  constructor(
    roles: readonly Role[],
    private readonly vocabulary: Vocabulary,
    private readonly followsIndentation: boolean,
  ) {
    for (const { line, opens, closes } of roles) {
      if (closes) this.close(line, closes);
      else this.emit(line);
      if (opens) this.open.push({ keyword: opens, indent: indentOf(line[0]), hasElse: false });
      // The script is refused for its depth, so there is no need to read on.
      if (this.open.length > SYNTAX_LIMITS.nesting + 1) break;
    }
    this.abandon(0);
  }

  private emit(line: Line): void {
    this.lines.push({ line, depth: this.open.length });
  }

  private close(line: Line, closer: IToken): void {
    const owner = this.ownerOf(closer);
    const innermost = this.open.at(-1);
    if (owner) {
      this.abandon(this.open.lastIndexOf(owner) + 1);
      if (closer.image === 'else') owner.hasElse = true;
      if (closer.image === closerOf(owner)) this.open.pop();
      this.emit(line);
    } else if (innermost && (closer.image === 'end' || closer.image === 'next') && !accepts(innermost, closer)) {
      this.abandon(this.open.length - 1, closer);
    } else {
      this.problems.push(strayCloser(closer, innermost));
    }
  }

  private ownerOf(closer: IToken): Block | undefined {
    const innermost = this.open.at(-1);
    if (!innermost) return undefined;
    if (this.followsIndentation) {
      const indent = indentOf(closer);
      const aligned = this.open.findLast((block) => block.indent === indent && accepts(block, closer));
      if (aligned || indent > innermost.indent) return aligned;
    }
    return accepts(innermost, closer) ? innermost : undefined;
  }

  /** Reports and closes all open blocks but the outermost `kept`. `wrong` is a word found in place of the closer. */
  private abandon(kept: number, wrong?: IToken): void {
    for (const block of this.open.splice(kept).reverse()) {
      const closer = closerOf(block);
      const message = `This \`${block.keyword.image}\` is missing its \`${closer}\``;
      const hint = wrong
        ? `Change the \`${wrong.image}\` on line ${wrong.startLine}.`
        : `Add a line with \`${closer}\` where the block stops.`;
      const repair: Repair = wrong
        ? { kind: 'replaceWord', span: tokenSpan(wrong), word: closer }
        : { kind: 'closeBlock', closer };
      this.problems.push(syntaxProblem('unclosedBlock', tokenSpan(block.keyword), message, hint, repair));
      this.emit([this.vocabulary.insert(closer, this.lines.at(-1)?.line.at(-1) ?? block.keyword)]);
    }
  }
}

function strayCloser(closer: IToken, innermost: Block | undefined): SyntaxProblem {
  const isElse = closer.image.startsWith('else');
  const owner = isElse ? '`if`' : closer.image === 'next' ? '`for`' : 'block';
  const message =
    isElse && innermost?.hasElse
      ? `This \`${closer.image}\` follows an \`else\`, which must be the last branch`
      : `This \`${closer.image}\` has no ${owner} to belong to`;
  return syntaxProblem('strayCloser', tokenSpan(closer), message, 'Remove it, or check the blocks above it.');
}
