import { handlerFor, isProperStatement, type ast, type StatementHandlers } from '@odsl/syntax';
import { Failure } from '../failure.js';
import { hold, release } from '../values/container.js';
import { withObserver } from './activation.js';
import { compileAccumulation } from './binary.js';
import { compileChange, compileQuery } from './commands.js';
import { compileBareExpression, compileLog, compilePause, compilePrint, compileThrow } from './effects.js';
import { compileExpression } from './expressions.js';
import type { Execute, Frame } from './frame.js';
import type { UserFunction } from './functions.js';
import { compileImport } from './imports.js';
import { compileCondition } from './logic.js';
import { compileFor, compileWhile } from './loops.js';
import { withLostChangeWarning } from './lost-changes.js';
import { compileSaving } from './saving.js';
import { ERROR_VARIABLE, Scope } from './scope.js';
import { compileSet } from './set.js';
import { compilePlace } from './targets.js';
import { compileTransaction } from './transactions.js';
import { compileUnsupported } from './unsupported.js';
import { compileAssign, compileStore } from './variables.js';

export function compileBlock(nodes: readonly ast.Statement[], scope: Scope): Execute {
  const { observer } = scope.session;
  const { checkpoint } = scope.session.host;
  const statements = nodes.map((node) => {
    let execute = withLostChangeWarning(compileStatement(node, scope), node, scope);
    if (observer && node.$type !== 'FunctionDefinition') execute = withObserver(execute, node, scope, observer);
    return scope.handlesErrors ? withErrorHandling(execute, scope) : execute;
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

const COMPILERS: StatementHandlers<[Scope], Execute> = {
  Assignment: (node, scope) => compileAccumulation(node, scope) ?? compileAssignment(node, scope),
  If: compileIf,
  For: (node, scope) => compileFor(node, compileBlock(node.statements, scope), scope),
  While: (node, scope) => compileWhile(node, compileBlock(node.statements, scope), scope),
  Jump: compileJump,
  FunctionDefinition: compileDefinition,
  Return: compileReturn,
  OnError: compileOnError,
  Setting: compileSet,
  Print: compilePrint,
  Log: compileLog,
  Throw: compileThrow,
  Pause: compilePause,
  Import: compileImport,
  Transaction: (node, scope) => compileTransaction(node, compileBlock(node.statements, scope), scope),
  Use: compileSaving,
  Save: compileSaving,
  Delete: compileSaving,
  Rename: compileSaving,
  Tag: compileSaving,
  CreateSchedule: compileChange,
  CreateFrame: compileChange,
  CreateLens: compileChange,
  AddInput: compileChange,
  Append: compileChange,
  TauQuery: compileQuery,
};

function compileStatement(node: ast.Statement, scope: Scope): Execute {
  if (!isProperStatement(node)) return compileBareExpression(node, scope);
  return (handlerFor(COMPILERS, node) ?? compileUnsupported)(node, scope);
}

function compileDefinition(node: ast.FunctionDefinition, scope: Scope): Execute {
  const compiled = compileFunction(node, scope);
  return () => {
    scope.session.define(node.name, compiled);
    return false;
  };
}

function compileReturn({ value }: ast.Return, scope: Scope): Execute {
  const evaluate = value && compileExpression(value, scope);
  return (frame) => {
    frame.returned = evaluate?.(frame);
    return true;
  };
}

function compileJump({ word }: ast.Jump): Execute {
  return (frame) => {
    frame.jump = word;
    return true;
  };
}

function compileOnError({ action }: ast.OnError, scope: Scope): Execute {
  const assignError = compileAssign(ERROR_VARIABLE, scope);
  return (frame) => {
    frame.ignoresErrors = action === 'ignore';
    if (frame.ignoresErrors) assignError(frame, null);
    return false;
  };
}

function compileAssignment({ target, value }: ast.Assignment, scope: Scope): Execute {
  const evaluate = compileExpression(value, scope);
  if (target.$type === 'Name') {
    const assign = compileAssign(target.name, scope);
    // The name may refer to a property, whose rules can reject the value.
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
  return (frame) => {
    // Hold the value before making the path writable, so that `a.b = a` stores `a` as it was.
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

/**
 * Under `on error ignore`, the innermost statement that fails is skipped. The message also goes to the global `error`,
 * so that a function's caller sees it.
 */
function withErrorHandling(execute: Execute, scope: Scope): Execute {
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
