import { didYouMean, Duration, isArithmetic, MOST_DECIMALS, OdslError, parseNanos, quote } from '@odsl/model';
import { spanOf, type ast } from '@odsl/syntax';
import type { LensExpression, LensIntervals } from '../declarations/context.js';
import type { Signature } from '../declarations/declaration.js';
import { parseEmbedded } from '../declarations/embedded-syntax.js';
import { wrongCount } from '../declarations/overloads.js';
import { FUNCTIONS } from '../library/functions.js';
import { onNumbers } from '../operators/arithmetic.js';
import { NUMBER_TESTS } from '../operators/comparison.js';
import { problem } from '../problems.js';
import { numberOf } from '../values/instant.js';
import { calculate, choose, compare, constant, extreme, floats, instants, logical, type Numbers } from './numbers.js';

interface Term {
  readonly evaluate: (stretches: LensIntervals) => Numbers;
  /** Whether it is sure to be null where no input has a piece. */
  readonly isNullWithoutInput: boolean;
  /** Its value, if that is the same for every piece. */
  readonly fixed?: number | bigint;
}

const BOUND_NAMES: readonly string[] = ['vt', 'et'];

/** The names in a lens's expression that do not mean a stored schedule or lens. */
export const LENS_WORDS: readonly string[] = [...BOUND_NAMES, 'value', 'NaN'];

const MAX_CACHED = 2000;
const cache = new Map<string, LensExpression>();

/** Compiles a lens's expression to operations on whole columns. Its errors point into `text`. */
export function compileLens(text: string): LensExpression {
  let compiled = cache.get(text);
  if (!compiled) {
    const compiler = new Compiler(text);
    const { evaluate, isNullWithoutInput } = compiler.term(parseEmbedded(text));
    compiled = {
      names: [...compiler.names],
      isNullWithoutInput,
      evaluate: (stretches): Float64Array => floats(evaluate(stretches)),
    };
    if (cache.size === MAX_CACHED) cache.clear();
    cache.set(text, compiled);
  }
  return compiled;
}

const constantTerm = (value: number | bigint): Term => ({
  evaluate: ({ valid }) => constant(value, valid.length / 2),
  isNullWithoutInput: Number.isNaN(value),
  fixed: value,
});

/** An operation whose result is null if any operand is null. */
const strict = (terms: readonly Term[], apply: (a: Numbers, b: Numbers) => Numbers): Term => ({
  evaluate: (stretches) => apply(...(terms.map((term) => term.evaluate(stretches)) as [Numbers, Numbers])),
  isNullWithoutInput: terms.some((term) => term.isNullWithoutInput),
});

const conditional = (condition: Term, whenTrue: Term, otherwise: Term): Term => ({
  evaluate: (stretches): Numbers => {
    const conditions = floats(condition.evaluate(stretches));
    return choose((at) => Boolean(conditions[at]), whenTrue.evaluate(stretches), otherwise.evaluate(stretches));
  },
  isNullWithoutInput: otherwise.isNullWithoutInput && (condition.isNullWithoutInput || whenTrue.isNullWithoutInput),
});

const coalesce = (first: Term, second: Term): Term => ({
  ...strict([first, second], (a, b) => choose((at) => Number.isFinite(a.low[at]), a, b)),
  isNullWithoutInput: first.isNullWithoutInput && second.isNullWithoutInput,
});

class Compiler {
  readonly names = new Set<string>();

  constructor(private readonly text: string) {}

  term(node: ast.Expression): Term {
    try {
      return this.compile(node);
    } catch (error) {
      if (!(error instanceof OdslError) || error.part) throw error;
      throw OdslError.within(error, spanOf(node), `In ${quote(this.text)}: ${error.message}`).about(this.text);
    }
  }

  private compile(node: ast.Expression): Term {
    switch (node.$type) {
      case 'NumberLiteral':
        return constantTerm(numberOf(node.text));
      case 'DurationLiteral':
        return constantTerm(Duration.parse(node.text).exactNanos());
      case 'StringLiteral':
        return constantTerm(parseNanos(node.value));
      case 'WordLiteral':
        return constantTerm(node.word === 'null' ? NaN : Number(node.word === 'true'));
      case 'Parenthesized':
        return this.term(node.inner);
      case 'Name':
        if (node.name === 'NaN') return constantTerm(NaN);
        if (!BOUND_NAMES.includes(node.name)) return this.input(node, 0n, 0);
        return {
          evaluate: ({ valid, expiry }) => instants(node.name === 'vt' ? valid : expiry),
          isNullWithoutInput: false,
        };
      case 'Index':
        return this.input(node.receiver, 0n, lagOf(node.index));
      case 'Offset':
        return this.input(node.receiver, spanBack(node.span), 0);
      case 'Signed':
        if (node.operator === '-' && node.operand.$type === 'NumberLiteral')
          return constantTerm(numberOf(`-${node.operand.text}`));
        return strict([constantTerm(0), this.term(node.operand)], (a, b) => calculate(node.operator, a, b));
      case 'Not':
        return strict([this.term(node.operand), constantTerm(0)], (a, b) => compare((x, y) => x === y, a, b));
      case 'Conditional':
        return conditional(this.term(node.condition), this.term(node.whenTrue), this.term(node.whenFalse));
      case 'Binary':
        return this.binary(node);
      case 'Call':
        return this.call(node);
      default:
        throw unsupported();
    }
  }

  private input(node: ast.Expression, span: bigint, lag: number): Term {
    if (node.$type !== 'Name' || BOUND_NAMES.includes(node.name)) {
      throw problem(
        'badExpression',
        'An offset applies only to the name of an input',
        'Make that part a lens of its own.',
      );
    }
    this.names.add(node.name);
    return {
      evaluate: (stretches) => ({ low: stretches.read(node.name, span, lag) }),
      isNullWithoutInput: span === 0n,
    };
  }

  private binary({ operator, left, right }: ast.Binary): Term {
    const terms = [this.term(left), this.term(right)];
    const test = NUMBER_TESTS[operator];
    if (test) return strict(terms, (a, b) => compare(test, a, b));
    if (operator === 'and' || operator === 'or') {
      return {
        ...strict(terms, (a, b) => logical(operator, a, b)),
        isNullWithoutInput: terms.every((term) => term.isNullWithoutInput),
      };
    }
    if (!isArithmetic(operator)) throw unsupported();
    const [x, y] = terms.map((term) => term.fixed);
    if (x !== undefined && y !== undefined) return constantTerm(onNumbers(operator, x, y));
    return strict(terms, (a, b) => calculate(operator, a, b));
  }

  private call({ callee, arguments: args }: ast.Call): Term {
    if (callee.$type !== 'Name') throw unsupported();
    const { name } = callee;
    if (name === 'Date' && args.length === 1 && args[0]?.$type === 'StringLiteral') return this.term(args[0]);
    const terms = args.map((argument) => this.term(argument));
    if (name === 'if') {
      if (terms.length !== 3) throw wrongCount(name, [3], terms.length, 'Call it as if(condition, a, b).');
      return conditional(...(terms as [Term, Term, Term]));
    }
    if (name === 'coalesce') {
      if (terms.length < 2)
        throw problem('argumentCount', 'coalesce takes 2 arguments or more', 'Call it as coalesce(a, b).');
      return terms.reduce(coalesce);
    }
    const kernel = kernelOf(name, terms.length);
    if (name === 'min' || name === 'max') return strict(terms, (a, b) => extreme(name, a, b));
    if (
      name === 'round' &&
      args[1] &&
      (args[1].$type !== 'NumberLiteral' || Number.isNaN(kernel(1, Number(args[1].text))))
    ) {
      throw problem('badValue', 'A lens rounds to a fixed number of decimals', `Write one from 0 to ${MOST_DECIMALS}.`);
    }
    return strict(terms, (first, second?: Numbers) => {
      const b = second && floats(second);
      return {
        low: floats(first).map((x, at) => {
          const y = b?.[at] ?? 0;
          return Number.isNaN(x) || Number.isNaN(y) ? NaN : kernel(x, y);
        }),
      };
    });
  }
}

function kernelOf(name: string, count: number): (a: number, b: number) => number {
  const kernelsOf = (each: string): readonly Signature[] =>
    FUNCTIONS.get(each)?.signatures.filter(({ kernel }) => kernel) ?? [];
  const forms = kernelsOf(name);
  const kernel = forms.find(({ parameters }) => parameters.length === count)?.kernel;
  if (kernel) return kernel;
  if (forms.length > 0) {
    throw wrongCount(
      name,
      forms.map(({ parameters }) => parameters.length),
      count,
      'A lens works on one piece at a time.',
    );
  }
  const known = ['if', 'coalesce', ...[...FUNCTIONS.keys()].filter((each) => kernelsOf(each).length > 0)];
  const hint =
    didYouMean(name, known) ?? 'It has if, coalesce, and the functions of single numbers, such as abs and max.';
  throw problem('unknownFunction', `A lens has no function named ${name}`, hint);
}

function unsupported(): OdslError {
  const hint = 'It takes numbers, inputs, x[-1], x@-5s, vt, et, operators, if, coalesce and the numeric functions.';
  return problem('badExpression', 'A lens cannot work this out', hint);
}

function lagOf(index: ast.Expression): number {
  const written = index.$type === 'Signed' && index.operator === '-' ? index.operand : index;
  const lag = written.$type === 'NumberLiteral' ? Number(written.text) : NaN;
  if (Number.isSafeInteger(lag) && (lag === 0 || written !== index)) return lag;
  throw problem(
    'badExpression',
    'An index in a lens counts pieces back',
    'Write a minus sign and a whole number, as in x[-1].',
  );
}

function spanBack(span: ast.Expression): bigint {
  if (span.$type === 'Parenthesized') return spanBack(span.inner);
  if (span.$type === 'Signed' && span.operator === '-' && span.operand.$type === 'DurationLiteral') {
    return -Duration.parse(span.operand.text).exactNanos();
  }
  throw problem(
    'badExpression',
    'An offset in a lens looks back by a fixed span',
    'Write a minus sign and a duration, as in x@-5s.',
  );
}
