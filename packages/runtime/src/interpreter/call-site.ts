import type { ast } from '@odsl/syntax';
import type { Call } from '../declarations/context.js';
import type { FunctionDeclaration } from '../declarations/declaration.js';
import type { Host } from '../declarations/host.js';
import { chooseSignature, explainMismatch } from '../declarations/overloads.js';
import type { Settings } from '../settings.js';
import type { TransformerValue } from '../values/structures.js';
import type { Value } from '../values/value.js';
import { evaluateText } from './embedded.js';
import type { Frame } from './frame.js';
import { nameOf } from './operands.js';
import type { Scope } from './scope.js';
import type { Site } from './site.js';
import { runTransformer } from './transformers.js';
import { TrapSite } from './trap-site.js';
import { compilePeek, variableNames } from './variables.js';

/** A call of a built-in at one place in a script. */
export class CallSite implements Call {
  readonly host: Host;
  readonly settings: Settings;
  readonly derivation: Call['derivation'];
  readonly reads: Call['reads'];
  readonly lookup: Call['lookup'];
  readonly wire: Call['wire'];
  readonly compileCheck: Call['compileCheck'];
  readonly compileFormula: Call['compileFormula'];
  readonly compileFilter: Call['compileFilter'];
  readonly compileLens: Call['compileLens'];
  readonly evaluateOn: Call['evaluateOn'];
  private frame: Frame;
  private trapSite: TrapSite | undefined;
  /** The arguments as the built-in counts them, with a method's receiver first. */
  private readonly operands: readonly ast.Expression[];

  constructor(
    private readonly node: ast.Call,
    private readonly scope: Scope,
  ) {
    ({ host: this.host, settings: this.settings, derivation: this.derivation, globals: this.frame } = scope.session);
    ({
      reads: this.reads,
      lookup: this.lookup,
      wire: this.wire,
      compileCheck: this.compileCheck,
      compileFormula: this.compileFormula,
      compileFilter: this.compileFilter,
      compileLens: this.compileLens,
      evaluateOn: this.evaluateOn,
    } = scope.session);
    this.operands = node.callee.$type === 'Member' ? [node.callee.receiver, ...node.arguments] : node.arguments;
  }

  invoke(declaration: FunctionDeclaration, args: readonly Value[], frame: Frame): Value {
    const chosen = chooseSignature(declaration, args);
    if (!chosen) {
      const hidden = this.operands.length - this.node.arguments.length;
      const { error, argument } = explainMismatch(declaration, args, hidden);
      throw this.siteOf(argument).locate(error);
    }
    const converted: unknown[] = [];
    try {
      for (const { type } of chosen.parameters) converted.push(type.convert(args[converted.length] as Value, this));
      converted.push(this);
      if (chosen.traps)
        (this.trapSite ??= new TrapSite(this.node, this.operands, this.scope)).watch(chosen.traps, args);
      this.frame = frame;
      return chosen.run(...converted);
    } catch (error) {
      throw this.siteOf(converted.length).locate(error);
    }
  }

  nameOf(argument: number): string | undefined {
    return nameOf(this.operands[argument]);
  }

  textOf(argument: number, item?: number): string {
    const operand = this.operands[argument] ?? this.node;
    if (item === undefined) return this.scope.textOf(operand);
    const written = operand.$type === 'ListLiteral' ? operand.items[item] : undefined;
    return written ? this.scope.textOf(written) : `${this.scope.textOf(operand)}[${item}]`;
  }

  about<Result>(argument: number, action: () => Result): Result {
    return this.siteOf(argument).attempt(action);
  }

  blame(argument: number, error: unknown): unknown {
    return this.siteOf(argument).locate(error);
  }

  evaluate(expression: string): Value {
    return evaluateText(expression, this.scope, this.frame);
  }

  variable(name: string): Value | undefined {
    return compilePeek(name, this.scope)(this.frame);
  }

  variableNames(): string[] {
    return variableNames(this.scope, this.frame);
  }

  runTransformer(transformer: TransformerValue, input: Value): Value {
    return runTransformer(transformer, input, this.scope.session);
  }

  /** The site of an argument, or of the whole call if there is no such argument. */
  private siteOf(argument: number | undefined): Site {
    return this.scope.site(this.operands[argument ?? -1] ?? this.node);
  }
}
