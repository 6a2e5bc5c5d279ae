import { HOUR, MINUTE, SECOND } from '@odsl/model';
import { spanOf, type ast } from '@odsl/syntax';
import type { Host } from '../declarations/host.js';
import { number, take } from '../declarations/parameters.js';
import { Failure } from '../failure.js';
import { mayChange } from '../library/members.js';
import { inPieces, toText, writeText } from '../printing/text.js';
import { problem } from '../problems.js';
import { hold, release } from '../values/container.js';
import type { Value } from '../values/value.js';
import { observed } from './activation.js';
import { compileAccumulation } from './binary.js';
import { compileChange, compileQuery } from './commands.js';
import { compileCondition, compileExpression } from './expressions.js';
import type { Execute, Frame } from './frame.js';
import type { UserFunction } from './functions.js';
import { compileImport } from './imports.js';
import { compileFor, compileWhile } from './loops.js';
import { nameOf } from './operands.js';
import { compileSaving } from './saving.js';
import { ERROR_VARIABLE, Scope } from './scope.js';
import { compileSet } from './set.js';
import { compilePlace, copyingCallIn, LOST_WRITE } from './targets.js';
import { compileUnsupported } from './unsupported.js';
import { compileAssign, compileStore } from './variables.js';

export function compileBlock(nodes: readonly ast.Statement[], scope: Scope): Execute {
  const { observer } = scope.session;
  const { checkpoint } = scope.session.host;
  const statements = nodes.map((node) => {
    let execute = compileStatement(node, scope);
    if (observer && node.$type !== 'FunctionDefinition') execute = observed(execute, node, scope, observer);
    return scope.handlesErrors ? handlingErrors(execute, scope) : execute;
  });
  if (checkpoint) {
    statements.unshift(() => {
      checkpoint();
      return false;
    });
  }
  if (statements.length === 1) return statements[0] as Execute;
  return (frame) => {
    for (let at = 0; at < statements.length; at++) if ((statements[at] as Execute)(frame)) return true;
    return false;
  };
}

export function compileFunction(node: ast.FunctionDefinition, outer: Scope): UserFunction {
  const scope = new Scope(outer.session, outer.source, node.statements, node);
  const compiled = {
    node,
    isByref: node.parameters.map(({ byref }) => byref),
    slotCount: scope.locals.size,
    resultSlot: scope.locals.get(node.name),
    // The body is compiled at the first call, so a definition costs next to nothing until then.
    body: (frame: Frame): boolean => (compiled.body = compileBlock(node.statements, scope))(frame),
  };
  return compiled;
}

function compileStatement(node: ast.Statement, scope: Scope): Execute {
  const { session } = scope;
  switch (node.$type) {
    case 'Assignment':
      return compileAccumulation(node, scope) ?? compileAssignment(node, scope);
    case 'If':
      return compileIf(node, scope);
    case 'For':
      return compileFor(node, compileBlock(node.statements, scope), scope);
    case 'While':
      return compileWhile(node, compileBlock(node.statements, scope), scope);
    case 'FunctionDefinition': {
      const compiled = compileFunction(node, scope);
      return () => {
        session.define(node.name, compiled);
        return false;
      };
    }
    case 'Return': {
      const evaluate = node.value && compileExpression(node.value, scope);
      return (frame) => {
        frame.returned = evaluate?.(frame);
        return true;
      };
    }
    case 'OnError': {
      const assignError = compileAssign(ERROR_VARIABLE, scope);
      return (frame) => {
        frame.ignoresErrors = node.action === 'ignore';
        if (frame.ignoresErrors) assignError(frame, null);
        return false;
      };
    }
    case 'Setting':
      return compileSet(node, scope);
    case 'Print':
      return compileEffect(node.value, scope, (value) => {
        print(value, nameOf(node.value), scope);
      });
    case 'Log':
      return compileEffect(node.value, scope, (value) => {
        session.host.log(node.level, toText(value, session.settings.rounding, nameOf(node.value)));
      });
    case 'Throw':
      return compileEffect(node.value, scope, (value) => {
        throw problem('thrown', toText(value, session.settings.rounding));
      });
    case 'Pause':
      return compileEffect(node.span.amount, scope, (value) => {
        pause(take(number, value, session), node.span.unit, session.host);
      });
    case 'Use':
    case 'Save':
    case 'Delete':
    case 'Rename':
    case 'Tag':
      return compileSaving(node, scope);
    case 'CreateSchedule':
    case 'CreateFrame':
    case 'CreateLens':
    case 'AddInput':
    case 'Append':
      return compileChange(node, scope);
    case 'TauQuery':
      return compileQuery(node, scope);
    case 'Import':
      return compileImport(node, scope);
    case 'Link':
    case 'Bulk':
    case 'ApiKey':
    case 'Logout':
    case 'Publish':
    case 'Send':
    case 'SendMail':
    case 'Trigger':
    case 'Stop':
      return compileUnsupported(node, scope);
    default: {
      const evaluate = compileExpression(node, scope);
      const echoes = session.isInteractive && node.$container.$type === 'Script';
      return (frame) => {
        const value = evaluate(frame);
        if (echoes && !isForEffect(node, value))
          scope.site(node).attempt(() => {
            print(value, nameOf(node), scope);
          });
        return false;
      };
    }
  }
}

/** A call that gives nothing, or that changes a variable, is not made for its value. */
function isForEffect(node: ast.Expression, value: Value): boolean {
  if (node.$type !== 'Call') return false;
  let root: ast.Expression = node;
  while (root.$type === 'Call' ? root.callee.$type === 'Member' : root.$type === 'Member' || root.$type === 'Index') {
    root = root.$type === 'Call' ? root.callee : (root as ast.Member).receiver;
  }
  return (
    (value === null && node.callee.$type === 'Name') ||
    (root.$type === 'Name' && node.callee.$type === 'Member' && mayChange(node.callee.name))
  );
}

/** A statement that does something with one value. */
function compileEffect(node: ast.Expression, scope: Scope, effect: (value: Value) => void): Execute {
  const evaluate = compileExpression(node, scope);
  const site = scope.site(node);
  return (frame) => {
    const value = evaluate(frame);
    site.attempt(() => {
      effect(value);
    });
    return false;
  };
}

function compileAssignment({ target, value }: ast.Assignment, scope: Scope): Execute {
  const evaluate = compileExpression(value, scope);
  if (target.$type === 'Name') {
    const assign = compileAssign(target.name, scope);
    // A name that stands for a property may refuse a value.
    if (scope.references.has(target.name)) {
      return (frame) => {
        scope.site(value).attempt(() => {
          assign(frame, evaluate(frame));
        });
        return false;
      };
    }
    return (
      compileStore(target.name, evaluate, scope) ??
      ((frame): boolean => {
        assign(frame, evaluate(frame));
        return false;
      })
    );
  }
  const locate = compilePlace(target, scope, true);
  let warns = copyingCallIn(target) !== undefined;
  return (frame) => {
    if (warns) {
      const { source, session } = scope;
      const place = `${source.name}:${source.positionAt(spanOf(target).start).line}`;
      session.host.log('warn', `${place}: ${LOST_WRITE.message}. ${LOST_WRITE.hint}`);
      warns = false;
    }
    // Held before the path is claimed, so that `a.b = a` stores `a` as it was.
    const held = hold(evaluate(frame));
    locate(frame).set(held);
    release(held);
    return false;
  };
}

function compileIf(node: ast.If, scope: Scope): Execute {
  const conditions = node.branches.map((branch) => compileCondition(branch.condition, scope));
  const bodies = node.branches.map((branch) => compileBlock(branch.statements, scope));
  const otherwise = compileBlock(node.otherwise, scope);
  return (frame) => {
    for (let at = 0; at < conditions.length; at++) if (conditions[at]?.(frame)) return (bodies[at] as Execute)(frame);
    return otherwise(frame);
  };
}

/** Under `on error ignore`, the innermost statement that fails is skipped. A function's caller sees the message too. */
function handlingErrors(execute: Execute, scope: Scope): Execute {
  const assignError = compileAssign(ERROR_VARIABLE, scope);
  const { globals } = scope.session;
  const globalSlot = scope.session.globalSlot(ERROR_VARIABLE);
  return (frame) => {
    try {
      return execute(frame);
    } catch (error) {
      if (!frame.ignoresErrors || !(error instanceof Failure) || error.problem.isFatal) throw error;
      globals.store(globalSlot, error.message);
      assignError(frame, error.message);
      return false;
    }
  };
}

function print(value: Value, name: string | undefined, { session }: Scope): void {
  inPieces(
    (text) => {
      session.host.write(text);
    },
    (sink) => {
      writeText(value, session.settings.rounding, sink, name);
      sink('\n');
    },
  );
}

function pause(amount: number, unit: string, host: Host): void {
  if (!(amount >= 0 && amount < Infinity))
    throw problem('badValue', `Cannot pause for ${amount} ${unit}`, 'Give 0 or more.');
  host.sleep(amount * (unit.startsWith('hour') ? HOUR : unit.startsWith('minute') ? MINUTE : SECOND));
}
