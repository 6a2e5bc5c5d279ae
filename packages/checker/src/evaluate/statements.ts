import { defaultSettings, RUNTIME_PROBLEMS } from '@odsl/runtime';
import { findProperty, OPTIONS } from '@odsl/runtime/library';
import { checkImportForm, number, unknownOption } from '@odsl/runtime/semantics';
import {
  handlerFor,
  isProperStatement,
  sharesVariables,
  spanOf,
  spanOfWord,
  type ast,
  type StatementHandlers,
} from '@odsl/syntax';
import { IGNORES_ERRORS_KEY, type Flow } from '../flow/flow.js';
import { faultyLineAt } from '../flow/program.js';
import { assign, peek } from '../flow/variables.js';
import { join } from '../types/join.js';
import { isExact, NULL, typeOfValue, UNKNOWN, type Type } from '../types/type.js';
import { checkIf } from './branches.js';
import { checkCommand } from './commands.js';
import { typeOf, unsupported } from './expressions.js';
import { checkLoop } from './loops.js';
import { placeOf } from './places.js';
import { checkSaving } from './saving.js';
import { checkEmbedded } from './smart-expressions.js';
import { checkReference } from './stored-ids.js';

export function block(flow: Flow, statements: readonly ast.Statement[]): void {
  const { guard } = flow;
  checkEach(flow, statements);
  flow.guard = guard;
}

function checkEach(flow: Flow, statements: readonly ast.Statement[]): void {
  for (let at = 0; at < statements.length; at++) {
    const node = statements[at] as ast.Statement;
    if (flow.hasEnded()) {
      flow.visitUnreachable(() => {
        block(flow, statements.slice(at));
      });
      return;
    }
    flow.hasGuessedOperand = false;
    const isCompound = sharesVariables(node);
    if (isFaulty(flow, node) && !isCompound) skipFaultyStatement(flow, node);
    // Under `on error ignore`, any statement may fail and be skipped.
    else if (flow.ignoresErrors && !isCompound && node.$type !== 'OnError')
      flow.rejoin([
        flow.branch(() => {
          statement(flow, node);
        }),
        new Map(),
      ]);
    else statement(flow, node);
  }
}

export function isFaulty({ frame }: Flow, node: ast.Statement | ast.Branch): boolean {
  return frame.unit.faultyLines.length > 0 && faultyLineAt(frame.unit, spanOf(node).start) !== undefined;
}

/** Handles a line with a syntax error. Its intent is unknown, so the variable that it starts with becomes unknown. */
function skipFaultyStatement(flow: Flow, node: ast.Statement): void {
  flow.visitUnreachable(() => {
    statement(flow, node);
  });
  const { start } = spanOf(node);
  const line = faultyLineAt(flow.frame.unit, start);
  const [name] = /^#?[\p{L}\d_]+/u.exec(flow.text.slice(start, line?.end)) ?? [];
  const isDefinition =
    node.$type === 'Assignment' || node.$type === 'Name' || node.$type === 'Call' || node.$type === 'Binary';
  if (name !== undefined && isDefinition && (node.$type === 'Assignment' || peek(flow, name)))
    assign(flow, name, UNKNOWN);
  flow.forgetStore();
}

/** Exits the function or the script. `returned` is the type of the `return` value, if there is one. */
export function leave(flow: Flow, returned: Type | undefined): void {
  const { state, frame } = flow;
  const own = frame.owner && state.get(frame.prefix + frame.owner.name);
  const result = returned ?? (own?.mayBeUnset ? join(own, NULL) : (own ?? NULL));
  frame.exits.push({
    changes: state.since(frame.base),
    result: result.mayBeUnset ? { ...result, mayBeUnset: false, skippedBy: undefined } : result,
  });
  flow.jump();
}

/** On a line with a syntax error, any part of a node may be missing. */
const CHECKS: StatementHandlers<[Flow], unknown> = {
  Assignment: checkAssignment,
  If: checkIf,
  For: checkLoop,
  While: checkLoop,
  Jump: (_, flow) => {
    flow.iteration?.jumps.push(flow.state.since(flow.iteration.base));
    flow.jump();
  },
  // Each function is checked on its own at the end, and again for each of its calls.
  FunctionDefinition: () => undefined,
  Return: ({ value }, flow) => {
    leave(flow, value && typeOf(flow, value));
  },
  OnError: ({ action }, flow) => {
    flow.state.set(flow.frame.prefix + IGNORES_ERRORS_KEY, typeOfValue(action === 'ignore'));
  },
  Setting: checkSetting,
  Print: ({ value }, flow) => typeOf(flow, value),
  Log: ({ value }, flow) => typeOf(flow, value),
  Throw: ({ value }, flow) => {
    typeOf(flow, value);
    flow.jump();
  },
  Pause: ({ span }: Partial<ast.Pause>, flow) =>
    span?.amount && flow.take(span.amount, typeOf(flow, span.amount), number),
  Import: checkImport,
  Transaction: checkTransaction,
  Use: checkSaving,
  Save: checkSaving,
  Delete: checkSaving,
  Rename: checkSaving,
  Tag: checkSaving,
  CreateSchedule: checkCommand,
  CreateFrame: checkCommand,
  CreateLens: checkCommand,
  AddInput: checkCommand,
  Append: checkCommand,
  TauQuery: checkCommand,
};

function statement(flow: Flow, node: ast.Statement): void {
  if (!isProperStatement(node)) {
    typeOf(flow, node);
    return;
  }
  const check = handlerFor(CHECKS, node);
  if (check) check(node, flow);
  else unsupported(flow, node);
  flow.inspect(node);
}

function checkAssignment({ target, value }: ast.Assignment, flow: Flow): void {
  const type = typeOf(flow, value);
  flow.notes?.type(target, type);
  if (target.$type === 'Name') {
    assign(flow, target.name, type, value);
    return;
  }
  placeOf(flow, target, value).set(type, true);
  if (target.$type !== 'Member' || target.receiver.$type !== 'Name') return;
  const kind = peek(flow, target.receiver.name)?.kind;
  const holds = kind && findProperty(kind, target.name)?.holds;
  if (holds === 'formula') checkEmbedded(flow, value);
  else if (holds === 'data id') checkReference(flow, 'data', { node: value, type });
}

/** Under `on error ignore`, the block may stop at any statement, as its own statements may be skipped. */
function checkTransaction({ statements }: ast.Transaction, flow: Flow): void {
  const key = flow.frame.prefix + IGNORES_ERRORS_KEY;
  const before = flow.state.get(key) ?? typeOfValue(false);
  block(flow, statements);
  if (!flow.hasEnded()) flow.state.set(key, before);
}

function checkSetting(node: ast.Setting, flow: Flow): void {
  const [option, given] = [OPTIONS.get(node.option), node.value];
  if (!option) {
    if (node.option) flow.report(spanOfWord(node, flow.text), unknownOption(node.option));
    return;
  }
  const word = given?.$type === 'Name' && option.words ? given.name : undefined;
  const isWord = word && (option.words?.includes(word.toLowerCase()) || !peek(flow, word));
  const type = isWord ? typeOfValue(word) : given ? typeOf(flow, given) : NULL;
  const { sandbox } = flow;
  const { error } = isExact(type)
    ? sandbox.attempt(() => {
        option.apply(type.value, { ...sandbox.call, settings: defaultSettings() });
      })
    : {};
  if (error) flow.reportAt(given ?? node, error);
}

function checkImport(node: ast.Import, flow: Flow): void {
  const { script } = node as Partial<ast.Import>;
  if (!script) return;
  const { error } = flow.sandbox.attempt(() => {
    checkImportForm(script);
  });
  const [id, unit] = [script.path.at(-1), flow.program.imports.get(node)];
  const [problem] = unit && unit !== flow.program.main ? unit.problems : [];
  typeOf(flow, id);
  if (error) {
    flow.reportAt(script, error);
  } else if (unit && problem) {
    const message = `${unit.source.name} has a syntax error on line ${unit.source.positionAt(problem.span.start).line}: ${problem.message}`;
    flow.report(spanOf(id ?? script), {
      code: RUNTIME_PROBLEMS.badExpression.code,
      message,
      hint: 'Mend that script first.',
    });
  }
}
