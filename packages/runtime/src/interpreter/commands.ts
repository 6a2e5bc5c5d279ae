import { floorMillis, isPlainName, LAST_NANO, Schedule } from '@odsl/model';
import type { ast } from '@odsl/syntax';
import type { ParameterType } from '../declarations/declaration.js';
import { take, text } from '../declarations/parameters.js';
import { finite, nanos, newTau, ownName } from '../library/functions/schedules.js';
import { source } from '../library/members/schedule.js';
import { readStore } from '../persistence/items.js';
import {
  addStoredInput,
  append,
  checkMember,
  createLens,
  newFrame,
  saveNamed,
} from '../persistence/lenses/definitions.js';
import { findNamed, frameOf, locateNamed } from '../persistence/lenses/names.js';
import { linesOf, rangeQuery, type Query } from '../persistence/lenses/queries.js';
import { Sources } from '../persistence/lenses/sources.js';
import { FrameValue, isNamed, ScheduleValue } from '../values/schedule.js';
import type { Value } from '../values/value.js';
import { compileWord } from './active-variables.js';
import { sealedSession } from './embedded.js';
import { compileExpression } from './expressions.js';
import type { Evaluate, Execute, Frame } from './frame.js';
import { Scope } from './scope.js';
import { compilePeek } from './variables.js';

// The commands for schedules, frames and lenses.

type Change = ast.CreateSchedule | ast.CreateFrame | ast.CreateLens | ast.AddInput | ast.Append;
type Argument<Taken> = (frame: Frame) => Taken;

function compileOperand(node: ast.Expression, scope: Scope, compile: typeof compileExpression): Evaluate {
  if (!scope.session.sealsArguments || node.$type !== 'Parenthesized') return compile(node, scope);
  const session = sealedSession(scope.session);
  const evaluate = compile(node, new Scope(session, scope.source, []));
  return () => evaluate(session.globals);
}

function compileArgument<Taken>(
  node: ast.Expression,
  type: ParameterType<Taken>,
  scope: Scope,
  compile = compileExpression,
): Argument<Taken> {
  const [evaluate, site] = [compileOperand(node, scope, compile), scope.site(node)];
  return (frame) => site.attempt(() => take(type, evaluate(frame), scope.session));
}

/** A bare name means itself, unless it is a variable that holds a string. */
const compileName = <Taken>(node: ast.Expression, type: ParameterType<Taken>, scope: Scope): Argument<Taken> =>
  compileArgument(node, type, scope, compileWord);

export function compileChange(node: Change, scope: Scope): Execute {
  const change = compileAction(node, scope);
  const { session } = scope;
  const site = scope.site(node.$type === 'Append' ? node.schedule : node.$type === 'AddInput' ? node.lens : node.name);
  return (frame) => {
    site.attempt(() => {
      change(frame);
    });
    if (session.isInteractive) session.host.write('OK\n');
    return false;
  };
}

function compileAction(node: Change, scope: Scope): Argument<void> {
  const { session } = scope;
  switch (node.$type) {
    case 'CreateSchedule': {
      const name = compileName(node.name, ownName, scope);
      return (frame) => {
        saveNamed(new ScheduleValue(name(frame)), false, undefined, session);
      };
    }
    case 'CreateFrame': {
      const name = compileName(node.name, ownName, scope);
      const members = node.members.map((member): Argument<string> => {
        const evaluate = compileName(member, text, scope);
        return (frame) =>
          scope.site(member).attempt(() => readStore(session, (view) => checkMember(view, evaluate(frame))));
      });
      return (frame) => {
        saveNamed(
          newFrame(
            name(frame),
            members.map((member) => member(frame)),
          ),
          false,
          undefined,
          session,
        );
      };
    }
    case 'CreateLens': {
      const [name, expression] = [
        compileName(node.name, ownName, scope),
        compileArgument(node.expression, text, scope),
      ];
      return (frame) => {
        const [lens, given] = [name(frame), expression(frame)];
        scope.site(node.expression).attempt(() => session.compileLens(given));
        createLens(lens, given, node.replace, session);
      };
    }
    case 'AddInput': {
      const [lens, name] = [compileName(node.lens, text, scope), compileName(node.name, text, scope)];
      const from = node.source && compileName(node.source, source, scope);
      return (frame) => {
        addStoredInput(lens(frame), name(frame), from?.(frame), session);
      };
    }
    case 'Append': {
      const [name, value] = [compileName(node.schedule, text, scope), compileArgument(node.value, finite, scope)];
      const [valid, expiry] = [compileArgument(node.valid, nanos, scope), compileArgument(node.expiry, nanos, scope)];
      return (frame) => {
        const [target, ...parts] = [name(frame), value(frame), valid(frame), expiry(frame)] as const;
        const one = new Schedule();
        one.append(scope.site(node.expiry).attempt(() => newTau(...parts)));
        append(target, one.taus, session);
      };
    }
  }
}

export function compileQuery(node: ast.TauQuery, scope: Scope): Execute {
  const { session } = scope;
  const subject = compileOperand(node.source, scope, compileWord);
  const variable = node.source.$type === 'Name' ? compilePeek(node.source.name, scope) : undefined;
  const query = compileTimes(node, scope);
  const asOf = node.asOf && compileArgument(node.asOf, nanos, scope);
  return (frame) => {
    const [given, times, known] = [subject(frame), query(frame), asOf?.(frame)];
    scope.site(node.source).attempt(() => {
      readStore(session, (view) => {
        // A stored item wins over a variable of the same name, which may hold a copy from before an append.
        const stored = typeof given === 'string' && isPlainName(given) ? given : undefined;
        const held = variable?.(frame);
        const item =
          stored === undefined ? undefined : isNamed(held) ? findNamed(view, stored) : locateNamed(view, stored);
        const target: Value = item?.kind === 'Frame' ? frameOf(item) : !item && isNamed(held) ? held : given;
        const members = target instanceof FrameValue ? target.members : [take(source, target, session)];
        const sources = new Sources(view, session, known === undefined ? undefined : floorMillis(known));
        for (const member of members) sources.timeline(member);
        for (const member of members) {
          const prefix = target instanceof FrameValue ? `${member as string} ` : '';
          for (const lines of linesOf(member, times, sources, prefix)) {
            view.noteOutput();
            session.host.write(lines);
          }
        }
      });
    });
    return false;
  };
}

function compileTimes({ command, from, to }: ast.TauQuery, scope: Scope): Argument<Query> {
  const first = compileArgument(from, nanos, scope);
  if (!to) return (frame) => (command === 'valid_after' ? { from: first(frame), to: LAST_NANO } : { at: first(frame) });
  const last = compileArgument(to, nanos, scope);
  return (frame) => scope.site(to).attempt(() => rangeQuery(first(frame), last(frame)));
}
