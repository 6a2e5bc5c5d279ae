import { OdslError } from '@odsl/model';
import { spanOf, spanOfWord, type AstNode, type Source, type Span } from '@odsl/syntax';
import { Failure, type Location } from '../failure.js';
import { outOfStack, problem } from '../problems.js';

export type NodeWithWord = Parameters<typeof spanOfWord>[0];

/** A place in a script where something can go wrong. Its span is worked out only if something does. */
export class Site {
  constructor(
    private readonly source: Source,
    private readonly node: AstNode,
    /** Whether to point at the node's word, such as a member's name, instead of the whole. */
    private readonly isWord = false,
  ) {}

  get location(): Location {
    const { node, source } = this;
    const span = this.isWord ? spanOfWord(node as NodeWithWord, source.text) : spanOf(node);
    return { source, span };
  }

  /** Turns an `OdslError` into a `Failure` at this site. A `Failure`, or any other exception, is returned unchanged. */
  locate(thrown: unknown): unknown {
    const error = thrown instanceof RangeError ? limitError(thrown) : thrown;
    if (!(error instanceof OdslError)) return error;
    return new Failure(error, { source: this.source, span: this.narrowSpan(error) });
  }

  /** Runs an action, and locates any problem that it throws at this site. Not for hot paths. */
  attempt<Result>(action: () => Result): Result {
    try {
      return action();
    } catch (error) {
      throw this.locate(error);
    }
  }

  /**
   * Narrows the span to the part of a string literal that the error is about. Strings have no escapes, so an offset in
   * the value is the same offset in the source.
   */
  private narrowSpan({ part }: OdslError): Span {
    const { span } = this.location;
    if (!part || this.node.$type !== 'StringLiteral' || this.source.text.slice(span.start, span.end).includes('\r'))
      return span;
    return { start: span.start + 1 + part.start, end: span.start + 1 + part.end };
  }
}

/**
 * Turns the JavaScript engine's own limits (stack, string and array size), which we do not check first, into problems.
 */
function limitError(error: RangeError): Error {
  if (error.message.includes('call stack')) return outOfStack();
  if (!/string length|array length|allocation failed|maximum size/i.test(error.message)) return error;
  return problem('tooLarge', 'The result is too large to hold in memory', 'Work on a part of the data at a time.');
}
