import type { Hint, ProblemKind } from '@odsl/model';
import type { TrapReport } from '@odsl/runtime/semantics';
import { spanOf, type ast, type AstNode, type Span } from '@odsl/syntax';
import type { Diagnostic, Fix, Severity } from './diagnostic.js';
import type { Flow } from './flow.js';
import type { Program } from './program.js';

/** A problem that a rule has found. A hint from `didYouMean` comes with its own fix. */
export interface Report {
  readonly span: Span;
  readonly message: string;
  readonly hint: Hint;
  readonly fixes?: readonly Fix[] | undefined;
  /** Set if the expression's value should count as unknown from here on, so that one mistake is reported once. */
  readonly makesUnknown?: boolean;
}

export type Reports = Report | readonly Report[] | undefined;

/** What is known once the whole script has been checked. */
export interface CheckedScript {
  readonly program: Program;
  /** The diagnostics so far. */
  readonly diagnostics: readonly Diagnostic[];
  readonly flow: Flow;
}

type Inspected = ast.Statement | ast.Expression;

/**
 * A lint rule, for code that runs but is probably not what was meant. The errors that a run would raise need no rule:
 * the checker gets them by running the runtime's own code.
 */
export interface Rule {
  readonly kind: ProblemKind;
  readonly severity: Exclude<Severity, 'error'>;
  /** Set if the reports from `atEnd` mark code that does nothing, which an editor fades. */
  readonly isUnnecessary?: true;

  /**
   * Called after a node of the given type has been evaluated, so `flow.lastTypeOf` knows the node and its children. A
   * node in a loop or a function may be visited several times. Reports about unreachable nodes are dropped.
   */
  readonly after?: { readonly [Node in Inspected as Node['$type']]?: (node: Node, flow: Flow) => Reports };
  /** Called for the expression of a smart series or curve. Reported spans are offsets in the script. */
  readonly inFormula?: (formula: ast.StringLiteral, flow: Flow) => Reports;
  /** Called once at the end, if the script has no syntax error. */
  readonly atEnd?: (script: CheckedScript) => Reports;
}

export const listOfReports = (reports: Reports): readonly Report[] => (reports ? [reports].flat() : []);

/** A rule's report for a trap that the runtime has found at `operation`. */
export const reportOfTrap = (trap: TrapReport | undefined, operation: AstNode): Report | undefined =>
  trap && { ...trap, span: spanOf(trap.node ?? operation) };
