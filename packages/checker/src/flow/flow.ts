import { OdslError, type Problem } from '@odsl/model';
import type { ParameterType } from '@odsl/runtime/library';
import { take } from '@odsl/runtime/semantics';
import { spanOf, type ast, type AstNode, type Span } from '@odsl/syntax';
import { isExact, UNKNOWN, type Type } from '../types/type.js';
import type { Diagnostic, Fix, Severity } from './diagnostic.js';
import type { Notes } from './notes.js';
import type { Program, Unit } from './program.js';
import { listOfReports, type Reports, type Rule } from './rule.js';
import type { Sandbox } from './sandbox.js';
import { contentOf, narrowed, suggestedFix } from './spans.js';
import { State, type Changes } from './state.js';

/** Somewhere that a value is kept. A write that only follows from another, further along a path, is not `isDirect`. */
export interface Place {
  get(): Type;
  /** `value` is what an assignment gives it. */
  set(type: Type, isDirect?: boolean, value?: AstNode): void;
}

/** The script itself, or one call of a function. */
export interface Frame {
  readonly unit: Unit;
  readonly owner?: ast.FunctionDefinition;
  /** What its own variables' keys in the state start with. */
  readonly prefix: string;
  readonly locals: ReadonlySet<string>;
  readonly links: ReadonlyMap<string, Place>;
  /** The state when it began, and each way that it has been left so far. */
  readonly base: State;
  readonly exits: { changes: Changes; result: Type }[];
  /** The frame that called it, if it is followed for one call, as against checked by itself. */
  readonly caller?: Frame;
}

/** A diagnostic that may yet be dropped or softened, with what is needed to decide that. */
export interface PendingDiagnostic extends Diagnostic, Problem {
  /** Whether every run of its frame reaches it. */
  readonly isCertain: boolean;
  /** The undecided conditions around it, and the ways out of its frame before it. */
  readonly conditionalDepth: number;
  /** The place in a function that it was passed up from. */
  readonly origin?: Span | undefined;
}

export const asWarning = (diagnostic: PendingDiagnostic): PendingDiagnostic =>
  diagnostic.severity === 'error' ? { ...diagnostic, severity: 'warning' } : diagnostic;

/** Holds `true` while errors are ignored. A space cannot be in a name. */
export const IGNORES = ' ignores';

/** The checker's way through a script. */
export class Flow {
  state = new State();
  frame: Frame;
  readonly diagnostics: PendingDiagnostic[] = [];
  /** Whether a `return` or a `throw` lies behind. */
  isDead = false;
  /** How many conditions and loops lie between the start of the frame and here. */
  conditionalDepth = 0;
  /** Steps that may still be spent on following calls and on going round loops again. */
  budget: number;
  /** Whether the script may have changed the store by now, by adding to it or in any way. */
  storeChange: 'none' | 'added' | 'any' = 'none';
  /** Counts the points after which nothing is known of the stored lenses, or of what the script has saved. */
  storeGeneration = 0;
  /** What the calls of each function that were met agree on. */
  readonly calls = new Map<ast.FunctionDefinition, { args: readonly Type[]; areIgnored: boolean }>();
  private readonly lastTypes = new Map<AstNode, Type>();

  constructor(
    readonly program: Program,
    readonly sandbox: Sandbox,
    readonly rules: readonly Rule[],
    public allNotes: Notes | undefined,
  ) {
    this.frame = { unit: program.main, prefix: '', locals: new Set(), links: new Map(), base: this.state, exits: [] };
    this.budget = 20_000 + program.main.source.text.length / 4;
  }

  /** What is learnt of a function from one of its calls is not true of it in general. */
  get notes(): Notes | undefined {
    return this.frame.caller ? undefined : this.allNotes;
  }

  get text(): string {
    return this.frame.unit.source.text;
  }

  get ignoresErrors(): boolean {
    const ignores = this.state.get(this.frame.prefix + IGNORES);
    return ignores !== undefined && ignores.value !== false;
  }

  /** Reports what the runtime would throw, at the part of a node that it is about. */
  reportAt(node: AstNode, problem: Problem, severity?: Severity, fixes?: readonly Fix[]): void {
    if (this.holdsCursor(node)) this.notes?.offer(problem);
    this.report(narrowed(node, problem, this.text), problem, severity, fixes);
  }

  report(span: Span, problem: Problem, given = severityOf(problem), fixes?: readonly Fix[]): void {
    if (!given) return;
    const suggested = fixes ? undefined : suggestedFix(problem, span, this.text);
    // A slip in a longer string is underlined alone.
    const [slip, content] = [suggested?.span, contentOf(span, this.text)];
    const isPart = slip && content.start !== span.start && slip.end - slip.start < content.end - content.start;
    this.diagnostics.push({
      code: problem.code,
      dependsOn: problem.dependsOn,
      subjects: problem.subjects,
      message: problem.message,
      hint: problem.hint,
      severity: given === 'error' && this.ignoresErrors ? 'warning' : given,
      span: isPart ? slip : span,
      isCertain: this.conditionalDepth === 0 && this.frame.exits.length === 0,
      conditionalDepth: this.conditionalDepth + this.frame.exits.length,
      fixes: fixes ?? (suggested ? [suggested] : []),
    });
  }

  /** Shows a node that has just been evaluated to the rules. Gives the type to go on with. */
  inspect(node: ast.Statement, type = UNKNOWN): Type {
    this.lastTypes.set(node, type);
    let result = type;
    for (const rule of this.rules) {
      const after = rule.after?.[node.$type] as ((node: ast.Statement, flow: Flow) => Reports) | undefined;
      if (after && this.reportFor(rule, after(node, this)) && rule.makesUnknown) result = UNKNOWN;
    }
    return result;
  }

  /** The type that an expression had when it was last evaluated. */
  lastTypeOf(node: ast.Expression): Type {
    return this.lastTypes.get(node) ?? UNKNOWN;
  }

  /** Gives whether there was anything to report. */
  reportFor(rule: Rule, reports: Reports): boolean {
    const all = listOfReports(reports);
    for (const { span, message, hint, fixes } of all)
      this.report(span, new OdslError({ code: rule.kind.code }, message, hint), rule.severity, fixes);
    return all.length > 0;
  }

  holdsCursor(node: AstNode): boolean {
    const cursor = this.notes?.cursor;
    return cursor !== undefined && spanOf(node).start <= cursor && cursor < spanOf(node).end;
  }

  /** Takes a value as the runtime would, and reports it if that must fail. It gives nothing unless the value is known. */
  take<Taken>(node: ast.Expression, given: Type, wanted: ParameterType<Taken>): Taken | undefined {
    const { sandbox } = this;
    const standIns = given.kind ? sandbox.standInsFor(given) : [];
    if (!isExact(given) && (standIns.length === 0 || standIns.some((each) => wanted.accepts(each)))) return undefined;
    const { result, error, varies } = sandbox.attempt(() => take(wanted, standIns[0] ?? null, sandbox.call), [given]);
    if (error) this.reportAt(node, error);
    else if (!varies) this.notes?.meanings.set(node, result);
    return varies ? undefined : result;
  }

  /** Follows a path that may not be taken. Gives what it changed, unless it ends in a `return` or a `throw`. */
  branch(work: () => void): Changes | undefined {
    const { state, isDead } = this;
    [this.state, this.isDead] = [new State(state), false];
    this.conditionalDepth++;
    work();
    this.conditionalDepth--;
    const changes = this.hasEnded() ? undefined : this.state.since(state);
    [this.state, this.isDead] = [state, isDead];
    return changes;
  }

  /** Goes on after whichever of some paths was taken. */
  rejoin(paths: readonly (Changes | undefined)[]): void {
    const open = paths.filter((path) => path !== undefined);
    if (open.length === 0) this.isDead = true;
    else this.state.merge(open);
  }

  withoutReporting<Result>(work: () => Result): Result {
    const { length } = this.diagnostics;
    const result = work();
    this.diagnostics.length = length;
    return result;
  }

  /** Goes through code that is never reached, only for an editor to have its types. */
  visitUnreachable(work: () => void): void {
    if (!this.notes) return;
    const { length } = this.frame.exits;
    this.withoutReporting(() => this.branch(work));
    this.frame.exits.length = length;
  }

  /** After code that may have changed the store in any way, if the script has any that changes it. */
  forgetStore(): void {
    if (!this.program.changesStore) return;
    this.storeChange = 'any';
    this.storeGeneration++;
    if (this.program.switchesEnvironment) this.sandbox.environment = undefined;
  }

  hasEnded(): boolean {
    return this.isDead;
  }
}

function severityOf({ dependsOn }: Problem): Severity | undefined {
  if (dependsOn === 'data') return undefined;
  return dependsOn === 'unsupported' || dependsOn === 'likely slip' ? 'warning' : 'error';
}
