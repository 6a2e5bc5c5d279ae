import { defaultSettings, RUNTIME_PROBLEMS } from '@odsl/runtime';
import { findProperty, OPTIONS } from '@odsl/runtime/library';
import { checkImportForm, number, unknownOption } from '@odsl/runtime/semantics';
import { spanOf, spanOfWord, type ast } from '@odsl/syntax';
import { IGNORES, type Flow } from '../flow/flow.js';
import type { Changes } from '../flow/state.js';
import { assign, peek } from '../flow/variables.js';
import { isExact, join, NULL, typeOfValue, UNKNOWN, type Type } from '../types/type.js';
import { saving } from './active-variables.js';
import { command } from './commands.js';
import { truthOf, typeOf, unsupported } from './expressions.js';
import { loop } from './loops.js';
import { placeOf } from './places.js';
import { checkEmbedded } from './smart-expressions.js';

export function block(flow: Flow, statements: readonly ast.Statement[]): void {
  for (const [at, node] of statements.entries()) {
    if (flow.hasEnded()) {
      flow.passOver(() => {
        block(flow, statements.slice(at));
      });
      return;
    }
    const isCompound = node.$type === 'If' || node.$type === 'For' || node.$type === 'While';
    if (isFaulty(flow, node) && !isCompound) faulty(flow, node);
    // Any statement may fail there, and be skipped.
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
  const { faultyLines } = frame.unit;
  if (faultyLines.length === 0) return false;
  const { start } = spanOf(node);
  return faultyLines.some((line) => line.start <= start && start < line.end);
}

/** What a line that does not parse was meant to do is not known, so nothing is known of the variables that it names. */
function faulty(flow: Flow, node: ast.Statement): void {
  flow.passOver(() => {
    statement(flow, node);
  });
  const { start } = spanOf(node);
  const line = flow.frame.unit.faultyLines.find((each) => each.start <= start && start < each.end);
  const [name] = /^#?[\p{L}\d_]+/u.exec(flow.text.slice(start, line?.end)) ?? [];
  const isDefinition =
    node.$type === 'Assignment' || node.$type === 'Name' || node.$type === 'Call' || node.$type === 'Binary';
  if (name !== undefined && isDefinition && (node.$type === 'Assignment' || peek(flow, name)))
    assign(flow, name, UNKNOWN);
  flow.forgetStore();
}

/** Ends the function or the script, with what `return` gave if anything. */
export function leave(flow: Flow, returned: Type | undefined): void {
  const { state, frame } = flow;
  const own = frame.owner && state.get(frame.prefix + frame.owner.name);
  const result = returned ?? (own?.mayBeUnset ? join(own, NULL) : (own ?? NULL));
  frame.exits.push({ changes: state.since(frame.base), result: { ...result, mayBeUnset: false } });
  flow.isDead = true;
}

function statement(flow: Flow, node: ast.Statement): void {
  switch (node.$type) {
    case 'Assignment':
      assignment(flow, node);
      break;
    case 'If':
      branches(flow, node);
      break;
    case 'For':
    case 'While':
      loop(flow, node);
      break;
    case 'FunctionDefinition':
      break;
    case 'Return':
      leave(flow, node.value && typeOf(flow, node.value));
      break;
    case 'Throw':
    case 'Print':
    case 'Log':
      typeOf(flow, node.value);
      flow.isDead ||= node.$type === 'Throw';
      break;
    case 'OnError':
      flow.state.set(flow.frame.prefix + IGNORES, typeOfValue(node.action === 'ignore'));
      break;
    case 'Setting':
      setting(flow, node);
      break;
    case 'Pause': {
      const amount = (node as Partial<ast.Pause>).span?.amount;
      if (amount) flow.take(amount, typeOf(flow, amount), number);
      break;
    }
    case 'Import':
      importing(flow, node);
      break;
    case 'Use':
    case 'Save':
    case 'Delete':
    case 'Rename':
    case 'Tag':
      saving(flow, node);
      break;
    case 'CreateSchedule':
    case 'CreateFrame':
    case 'CreateLens':
    case 'AddInput':
    case 'Append':
    case 'TauQuery':
      command(flow, node);
      break;
    case 'Link':
    case 'Bulk':
    case 'ApiKey':
    case 'Logout':
    case 'Publish':
    case 'Send':
    case 'SendMail':
    case 'Trigger':
    case 'Stop':
      unsupported(flow, node);
      break;
    default:
      typeOf(flow, node);
      return;
  }
  flow.inspect(node);
}

function assignment(flow: Flow, { target, value }: ast.Assignment): void {
  const type = typeOf(flow, value);
  flow.notes?.type(target, type);
  if (target.$type === 'Name') {
    assign(flow, target.name, type, value);
    return;
  }
  placeOf(flow, target, value).set(type, true);
  if (target.$type !== 'Member' || target.receiver.$type !== 'Name') return;
  const kind = peek(flow, target.receiver.name)?.kind;
  if (kind && findProperty(kind, target.name)?.holds === 'formula') checkEmbedded(flow, value);
}

function branches(flow: Flow, node: ast.If): void {
  const paths: (Changes | undefined)[] = [];
  const { doubt } = flow;
  let isSettled = false;
  for (const { branch, statements } of [
    ...node.branches.map((each) => ({ branch: each, statements: each.statements })),
    { branch: undefined, statements: node.otherwise },
  ]) {
    const run = (): void => {
      block(flow, statements);
    };
    if (isSettled) flow.passOver(() => truthOf(flow, branch?.condition));
    const found: boolean | undefined = isSettled ? false : !branch || truthOf(flow, branch.condition);
    const truth: boolean | undefined = branch && !isSettled && isFaulty(flow, branch) ? undefined : found;
    if (truth === false) flow.passOver(run);
    else if (truth && paths.length === 0 && !flow.ignoresErrors) run();
    else paths.push(flow.branch(run));
    isSettled ||= truth === true;
    if (truth === undefined) flow.doubt++;
  }
  flow.doubt = doubt;
  if (paths.length > 0) flow.rejoin(flow.ignoresErrors ? [...paths, new Map()] : paths);
}

function setting(flow: Flow, node: ast.Setting): void {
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

function importing(flow: Flow, node: ast.Import): void {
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
