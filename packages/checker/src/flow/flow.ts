import { OdslError, type Problem, type ProblemKind } from '@odsl/model';
import type { ParameterType } from '@odsl/runtime/library';
import { take, type TrapReport } from '@odsl/runtime/semantics';
import { spanOf, type ast, type AstNode, type Span } from '@odsl/syntax';
import type { Guard } from '../types/samples.js';
import { isExact, UNKNOWN, type Type } from '../types/type.js';
import type { Fix, PendingDiagnostic, Severity } from './diagnostic.js';
import type { Frame } from './frame.js';
import type { Notes } from './notes.js';
import type { Program } from './program.js';
import { listOfReports, type Reports, type Rule } from './rule.js';
import type { Outcome, Sandbox } from './sandbox.js';
import { SavedNames } from './saved-names.js';
import { contentOf, narrowed, suggestedFix } from './spans.js';
import { State, type Changes } from './state.js';

/** The key in the state that holds `true` under `on error ignore`. Its space keeps it apart from variable names. */
export const IGNORES_ERRORS_KEY = ' ignores';

interface Inspection {
  readonly rule: Rule;
  readonly after: (node: ast.Statement, flow: Flow) => Reports;
}

const NO_RULES: readonly Inspection[] = [];

/** The checker's state as it walks through a script. */
export class Flow {
  state = new State();
  frame: Frame;
  readonly diagnostics: PendingDiagnostic[] = [];
  /** For the innermost loop's body: the state at its start, and the paths that leave it by `break` or `continue`. */
  iteration: { readonly base: State; readonly jumps: Changes[] } | undefined;
  /** Whether the current path has ended in a `return`, a `throw`, a `break` or a `continue`. */
  isDead = false;
  /** How many conditions and loops lie between the start of the frame and here. */
  conditionalDepth = 0;
  /** How many loops that are checked in general lie around here, in any frame. */
  loopDepth = 0;
  /** The steps that may still be spent on checking called functions and on repeating loop bodies. */
  budget: number;
  /** How the script may have changed the store so far: not at all, only by adding to it, or in any way. */
  storeChange: 'none' | 'added' | 'any' = 'none';
  /** Incremented to invalidate all that is known about the stored lenses and about what the script has saved. */
  storeGeneration = 0;
  /** The checks that wait for the end of the script. Undefined once it is reached. */
  atEnd: (() => void)[] | undefined = [];
  /** The comparisons that have given a mask, in any call. */
  readonly comparisonsOfSeries = new Set<ast.Binary>();
  readonly saved = new SavedNames();
  /** Whether the script has read data whose custom properties the checker cannot see. */
  hasUnseenProperties = false;
  /** The innermost condition of unknown value around the code at hand. */
  guard: Guard | undefined;
  /** The number of `return`, `throw`, `break` and `continue` statements so far that only some paths reach. */
  jumps = 0;
  /** Whether the kind of an operand of the expression at hand is a guess. */
  hasGuessedOperand = false;
  /** For each function, what its calls so far have in common: argument types, and whether errors are ignored. */
  readonly calls = new Map<ast.FunctionDefinition, { args: readonly Type[]; areIgnored: boolean }>();
  private readonly lastTypes = new Map<AstNode, Type>();
  private readonly rulesByNodeType = new Map<string, Inspection[]>();

  constructor(
    readonly program: Program,
    readonly sandbox: Sandbox,
    readonly rules: readonly Rule[],
    public allNotes: Notes | undefined,
  ) {
    this.frame = { unit: program.main, prefix: '', locals: new Set(), links: new Map(), base: this.state, exits: [] };
    this.budget = 20_000 + program.main.source.text.length / 4;
    for (const rule of rules)
      for (const [type, after] of Object.entries(rule.after ?? {}))
        this.rulesByNodeType.set(type, [
          ...(this.rulesByNodeType.get(type) ?? []),
          { rule, after: after as Inspection['after'] },
        ]);
  }

  /** Undefined while a function is checked for one call, as the types found then do not hold for other calls. */
  get notes(): Notes | undefined {
    return this.frame.caller ? undefined : this.allNotes;
  }

  get text(): string {
    return this.frame.unit.source.text;
  }

  get ignoresErrors(): boolean {
    const ignores = this.state.get(this.frame.prefix + IGNORES_ERRORS_KEY);
    return ignores !== undefined && ignores.value !== false;
  }

  /** Runs the runtime's code in the sandbox, and reports any problem at `node`. */
  attemptAt<Result>(node: AstNode, action: () => Result): Outcome<Result> {
    const outcome = this.sandbox.attempt(action);
    if (outcome.error) this.reportAt(node, outcome.error);
    return outcome;
  }

  /** Reports a problem that the runtime would throw, at the part of the node that the problem is about. */
  reportAt(node: AstNode, problem: Problem, severity?: Severity, fixes?: readonly Fix[]): void {
    if (this.holdsCursor(node)) this.notes?.offer(problem);
    this.report(narrowed(node, problem, this.text), problem, severity, fixes);
  }

  report(span: Span, problem: Problem, given = severityOf(problem), fixes?: readonly Fix[]): void {
    if (!given) return;
    const suggested = fixes ? undefined : suggestedFix(problem, span, this.text);
    // For a typo inside a longer string, only the misspelt word is underlined.
    const [typo, content] = [suggested?.span, contentOf(span, this.text)];
    const isPart = typo && content.start !== span.start && typo.end - typo.start < content.end - content.start;
    this.diagnostics.push({
      code: problem.code,
      dependsOn: problem.dependsOn,
      subjects: problem.subjects,
      message: problem.message,
      hint: problem.hint,
      severity:
        given === 'error' && (this.ignoresErrors || (this.hasGuessedOperand && problem.dependsOn === 'types'))
          ? 'warning'
          : given,
      span: isPart ? typo : span,
      isCertain: this.conditionalDepth === 0 && this.frame.exits.length === 0,
      conditionalDepth: this.conditionalDepth + this.frame.exits.length,
      fixes: fixes ?? (suggested ? [suggested] : []),
    });
  }

  /** Runs the rules on a node that has just been evaluated. Returns the type to continue with. */
  inspect(node: ast.Statement, type = UNKNOWN): Type {
    this.lastTypes.set(node, type);
    if (type.isGuess) this.hasGuessedOperand = true;
    let result = type;
    for (const { rule, after } of this.rulesByNodeType.get(node.$type) ?? NO_RULES) {
      const reports = after(node, this);
      if (!reports) continue;
      this.reportFor(rule, reports);
      if (listOfReports(reports).some(({ makesUnknown }) => makesUnknown)) result = UNKNOWN;
    }
    return result;
  }

  /** Notes a node's type for `lastTypeOf`. */
  remember(node: ast.Statement, type: Type): void {
    this.lastTypes.set(node, type);
  }

  /** The type that an expression had when it was last evaluated. */
  lastTypeOf(node: ast.Expression): Type {
    return this.lastTypes.get(node) ?? UNKNOWN;
  }

  reportFor(rule: Rule, reports: Reports): void {
    for (const { span, message, hint, fixes } of listOfReports(reports))
      this.report(span, new OdslError({ code: rule.kind.code }, message, hint), rule.severity, fixes);
  }

  /** Reports a trap of the runtime, which was found at `operation`. */
  reportTrap(kind: ProblemKind, { node, message, hint, fixes }: TrapReport, operation: AstNode): void {
    this.report(spanOf(node ?? operation), new OdslError(kind, message, hint), 'warning', fixes);
  }

  textOf(node: AstNode): string {
    const { start, end } = spanOf(node);
    return this.text.slice(start, end);
  }

  /** Ends the current path. */
  jump(): void {
    if (this.conditionalDepth > 0) this.jumps++;
    this.isDead = true;
  }

  holdsCursor(node: AstNode): boolean {
    const cursor = this.notes?.cursor;
    return cursor !== undefined && spanOf(node).start <= cursor && cursor < spanOf(node).end;
  }

  /**
   * Converts a value as the runtime would, and reports a conversion that is certain to fail. Returns undefined unless
   * the value is known.
   */
  take<Taken>(node: ast.Expression, given: Type, wanted: ParameterType<Taken>): Taken | undefined {
    const { sandbox } = this;
    const standIns = given.kind ? sandbox.standInsFor(given) : [];
    if (!isExact(given) && (standIns.length === 0 || standIns.some((each) => wanted.accepts(each)))) return undefined;
    const { result, error, varies } = sandbox.attempt(() => take(wanted, standIns[0] ?? null, sandbox.call), [given]);
    if (error) this.reportAt(node, error);
    else if (!varies) this.notes?.meanings.set(node, result);
    return varies ? undefined : result;
  }

  /** Checks a path that may not be taken. Returns its changes, or undefined if it ends in a `return` or a `throw`. */
  branch(work: () => void): Changes | undefined {
    const { state, isDead } = this;
    this.state = new State(state);
    this.isDead = false;
    this.conditionalDepth++;
    work();
    this.conditionalDepth--;
    const changes = this.hasEnded() ? undefined : this.state.since(state);
    this.state = state;
    this.isDead = isDead;
    return changes;
  }

  /** Merges alternative paths, as at the end of an `if`. An undefined path is one that has ended. */
  rejoin(paths: readonly (Changes | undefined)[]): void {
    const open = paths.filter((path) => path !== undefined);
    if (open.length === 0) this.isDead = true;
    else this.state.merge(open);
  }

  /** Runs `work` only for its diagnostics. What it does to the variables and the store is undone. */
  rehearse(work: () => void): void {
    const { frame, sandbox, storeChange, storeGeneration, jumps } = this;
    const [exits, { environment }] = [frame.exits.length, sandbox];
    this.saved.withoutRecording(() =>
      this.branch(() => {
        this.conditionalDepth--;
        work();
        this.conditionalDepth++;
      }),
    );
    [frame.exits.length, sandbox.environment] = [exits, environment];
    Object.assign(this, { storeChange, storeGeneration, jumps });
  }

  withoutReporting<Result>(work: () => Result): Result {
    const { length } = this.diagnostics;
    const result = work();
    this.diagnostics.length = length;
    return result;
  }

  /** Visits unreachable code without reporting anything, only so that an editor has its types. */
  visitUnreachable(work: () => void): void {
    if (!this.notes) return;
    const [{ length }, { iteration, jumps }] = [this.frame.exits, this];
    this.iteration = undefined;
    this.saved.withoutRecording(() => this.withoutReporting(() => this.branch(work)));
    [this.iteration, this.jumps] = [iteration, jumps];
    this.frame.exits.length = length;
  }

  /**
   * Forgets what is known about the store, after code that may have changed it. Does nothing if no statement of the
   * program changes the store.
   */
  forgetStore(): void {
    if (!this.program.changesStore) return;
    this.storeChange = 'any';
    this.storeGeneration++;
    if (this.program.switchesEnvironment) this.sandbox.environment = undefined;
  }

  /** Runs the checks that have waited for the end of the script. */
  finish(): void {
    const { atEnd = [] } = this;
    this.atEnd = undefined;
    for (const check of atEnd) check();
  }

  hasEnded(): boolean {
    return this.isDead;
  }
}

function severityOf({ dependsOn }: Problem): Severity | undefined {
  if (dependsOn === 'data') return undefined;
  return dependsOn === 'unsupported' || dependsOn === 'likely slip' ? 'warning' : 'error';
}
