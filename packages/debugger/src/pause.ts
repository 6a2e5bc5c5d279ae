import { basename } from 'node:path';
import { OdslError } from '@odsl/model';
import { Failure, isSavedSource, type Activation, type Location } from '@odsl/runtime';
import { chartOf, tracesOf } from '@odsl/runtime/charts';
import type { Value } from '@odsl/runtime/values';
import { parse, parseExpression, Source } from '@odsl/syntax';
import type { DebugProtocol } from '@vscode/debugprotocol';
import type { Question } from './messages.js';
import { Variables } from './variables.js';

export const formatProblem = ({ code, message, hint }: Failure | OdslError): string =>
  `[${code}] ${message}${hint ? `. ${hint}` : ''}`;

export function placeOf({ source, span }: Location): { source: DebugProtocol.Source; line: number; column: number } {
  const { name } = source;
  return {
    source: isSavedSource(source) ? { name } : { name: basename(name), path: name },
    ...source.positionAt(span.start),
  };
}

/** A paused script. The ids that it gives to frames and variables are valid until the script resumes. */
export class Pause {
  /** The innermost call comes first. A frame's id is its index here, plus one. */
  private readonly stack: Activation[] = [];
  private readonly variables: Variables;

  constructor(
    private readonly innermost: Activation,
    private readonly failure: Failure | undefined,
  ) {
    for (let each: Activation | undefined = innermost; each; each = each.caller) this.stack.push(each);
    this.variables = new Variables(innermost.context);
  }

  answer({ command, args }: Question): { body: unknown } | { error: string } {
    try {
      return { body: this.bodyFor(command, args) };
    } catch (error) {
      return {
        error: error instanceof Failure || error instanceof OdslError ? formatProblem(error) : (error as Error).message,
      };
    }
  }

  private bodyFor(command: string, args: unknown): unknown {
    switch (command) {
      case 'stackTrace':
        return this.stackTrace(args as DebugProtocol.StackTraceArguments);
      case 'scopes':
        return { scopes: this.scopes(this.frame((args as DebugProtocol.ScopesArguments).frameId)) };
      case 'variables':
        return { variables: this.variables.within(args as DebugProtocol.VariablesArguments) };
      case 'evaluate':
        return this.evaluate(args as DebugProtocol.EvaluateArguments);
      case 'source':
        return { content: this.frame((args as DebugProtocol.SourceArguments).sourceReference).source.text };
      case 'exceptionInfo':
        if (!this.failure) throw new Error('The script has not stopped at an error.');
        return {
          exceptionId: String(this.failure.code),
          description: [this.failure.message, this.failure.hint].join('\n').trim(),
          breakMode: 'unhandled',
        };
      default: {
        const { name, value } = this.variables.named((args as DebugProtocol.VariablesArguments).variablesReference);
        const { context } = this.innermost;
        context.host.plot(chartOf(tracesOf(value, name, context)));
        return undefined;
      }
    }
  }

  private frame(id = 1): Activation {
    const activation = this.stack[id - 1];
    if (!activation) throw new Error(`There is no frame ${id}.`);
    return activation;
  }

  private stackTrace({
    startFrame = 0,
    levels,
  }: DebugProtocol.StackTraceArguments): DebugProtocol.StackTraceResponse['body'] {
    const stackFrames = this.stack.slice(startFrame, levels ? startFrame + levels : undefined).map((activation, at) => {
      const id = startFrame + at + 1;
      const failureLocation =
        id === 1 && this.failure?.location.source === activation.source ? this.failure.location : undefined;
      const place = placeOf(failureLocation ?? activation.location);
      // A saved script has no file, so the editor asks for its text.
      const source = place.source.path ? place.source : { ...place.source, sourceReference: id };
      return { id, name: activation.functionName ?? 'script', ...place, source };
    });
    return { stackFrames, totalFrames: this.stack.length };
  }

  private scopes(activation: Activation): DebugProtocol.Scope[] {
    const scope = (name: string, list: () => [string, Value][]): DebugProtocol.Scope => ({
      name,
      expensive: false,
      variablesReference: this.variables.scope(list),
    });
    if (activation.functionName === undefined) return [scope('Variables', () => activation.globals())];
    return [scope('Locals', () => activation.locals()), scope('Globals', () => activation.globals())];
  }

  /** The debug console also accepts statements, so there `x = 1` is an assignment. */
  private evaluate({
    expression,
    frameId,
    context,
  }: DebugProtocol.EvaluateArguments): DebugProtocol.EvaluateResponse['body'] {
    const [activation, source] = [this.frame(frameId), new Source('console', expression)];
    if (context === 'repl') {
      const { tree, problems } = parse(expression);
      const isStatement = tree.statements[0]?.$type === 'Assignment' || parseExpression(expression).problems.length > 0;
      if (isStatement && problems.length === 0) {
        activation.execute(source, tree);
        return { result: '', variablesReference: 0 };
      }
    }
    // A hover must have no side effects.
    if (context === 'hover' && expression.includes('(')) throw new Error('A call is not made for a hover.');
    const { value, ...rest } = this.variables.describe(expression, activation.evaluate(source));
    return { result: value, ...rest };
  }
}
