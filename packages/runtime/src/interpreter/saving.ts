import { Calendar, ExpiryCalendar } from '@odsl/model';
import type { Service } from '@odsl/store';
import type { ast } from '@odsl/syntax';
import { take, text } from '../declarations/parameters.js';
import { collectionOf, idOf, isSourceWord } from '../library/services/saved.js';
import { documentKey } from '../persistence/collections.js';
import { checkedName, keyOf } from '../persistence/items.js';
import type { NamedKind } from '../persistence/lenses/names.js';
import { remove, rename, tag, type Subject } from '../persistence/manage.js';
import { save } from '../persistence/save.js';
import { toText } from '../printing/text.js';
import { problem } from '../problems.js';
import { Container } from '../values/container.js';
import { Reference } from '../values/reference.js';
import { isNamed } from '../values/schedule.js';
import { describe, kindOf, type Value } from '../values/value.js';
import { compileRequest, compileWord, serviceOf } from './active-variables.js';
import { compileExpression } from './expressions.js';
import type { Execute, Frame } from './frame.js';
import { nameOf } from './operands.js';
import type { Scope } from './scope.js';

type Action = (frame: Frame) => void;

export function compileSaving(node: ast.Use | ast.Save | ast.Delete | ast.Rename | ast.Tag, scope: Scope): Execute {
  const action = compileAction(node, scope);
  const site = scope.site(node.$type === 'Use' ? node.environment : node.item);
  return (frame) => {
    site.attempt(() => {
      action(frame);
    });
    return false;
  };
}

function compileAction(node: ast.Use | ast.Save | ast.Delete | ast.Rename | ast.Tag, scope: Scope): Action {
  const { session } = scope;
  const compileName = (word: ast.Expression): ((frame: Frame) => string) => {
    const evaluate = compileWord(word, scope);
    return (frame) => take(text, evaluate(frame), session);
  };
  if (node.$type === 'Use') {
    const name = compileName(node.environment);
    return (frame) => (session.settings.environment = checkedName(name(frame), 'the name of an environment'));
  }
  const evaluateReason = 'reason' in node && node.reason ? compileExpression(node.reason, scope) : undefined;
  const reason = (frame: Frame): string | undefined =>
    evaluateReason && toText(evaluateReason(frame), session.settings.rounding);
  if (node.$type === 'Save') return compileSave(node, reason, scope);
  const subject = compileSubject(node.item, scope);
  if (node.$type === 'Delete') {
    return (frame) => {
      remove(subject(frame), reason(frame), session);
    };
  }
  const name = compileName(node.name);
  return (frame) => {
    if (node.$type === 'Tag') tag(subject(frame), name(frame), session);
    else rename(subject(frame), name(frame), reason(frame), session);
  };
}

/** In `save ${object:x}`, the expression where the id would be is the value to save. */
function compileSave({ item, replace }: ast.Save, reason: (frame: Frame) => string | undefined, scope: Scope): Action {
  const active = item.$type === 'ActiveVariable' ? item : undefined;
  const given = active ? active.path.at(-1) : item;
  const evaluate = given && compileExpression(given, scope);
  const evaluateSource = active?.path[1] && compileWord(active.path[0] as ast.Expression, scope);
  return (frame) => {
    const service = active && serviceOf(active, scope).name;
    const source = evaluateSource?.(frame);
    if (source !== undefined && source !== 'private' && (isSourceWord(source) || service !== 'object'))
      throw problem(
        'badValue',
        `Nothing can be saved to ${describe(source)} there`,
        'Leave out the source, or name a collection of objects.',
      );
    if (!evaluate || active?.allVersions || (active?.version ?? active?.range ?? active?.options[0])) {
      throw problem(
        'argumentCount',
        'A save takes one value, with no version, option or range',
        'Write `save x`, or `save ${object:x}`.',
      );
    }
    save(
      {
        value: evaluate(frame),
        name: nameOf(given),
        service,
        collection: collectionOf({ source }),
        replaces: replace,
        reason: reason(frame),
        warn: (warning) => {
          scope.session.warnings.report(warning, scope.site(item).location);
        },
        veto: (warning) => {
          scope.session.warnings.stopIfStrict(warning, scope.site(item).location);
        },
      },
      scope.session,
    );
  };
}

const NAMED_KINDS: Readonly<Record<string, NamedKind>> = { schedule: 'Schedule', frame: 'Frame', lens: 'Lens' };

const STORE_SERVICES: ReadonlyMap<string, Service> = new Map([
  ...(['object', 'data', 'calendar', 'expiry', 'environment', 'script', 'type', 'transformer'] as const).map(
    (name) => [name, name] as const,
  ),
  ['event', 'data'],
  ...Object.keys(NAMED_KINDS).map((name) => [name, 'tau'] as const),
]);

/** The saved item that a statement is about: named by its id, or by a value that was read from the store. */
function compileSubject(item: ast.Expression, scope: Scope): (frame: Frame) => Subject {
  if (item.$type !== 'ActiveVariable') {
    const evaluate = compileExpression(item, scope);
    return (frame) => subjectOf(evaluate(frame));
  }
  const request = compileRequest(item, scope);
  return (frame) => {
    const { name } = serviceOf(item, scope);
    const service = STORE_SERVICES.get(name);
    const { source, id, selector, range } = request(frame);
    if (!service)
      throw problem(
        'badValue',
        `The ${name} service holds nothing that can be changed`,
        'Name something that was saved.',
      );
    if (range)
      throw problem(
        'argumentCount',
        'This statement works on a whole item, so it takes no range',
        'To drop observations, save the rest with `replace`.',
      );
    const collection = service === 'object' ? collectionOf({ source }) : undefined;
    if (collection !== undefined)
      return { key: documentKey(collection, idOf({ source: undefined, id }, name)), selector };
    if (typeof id === 'object') return { ...subjectOf(id, service), ...(selector && { selector }) };
    return {
      key: keyOf(service, idOf({ source, id }, name)),
      selector,
      ...(service === 'tau' && { kind: NAMED_KINDS[name] }),
    };
  };
}

function subjectOf(value: Value, expected?: Service): Subject {
  if (isNamed(value) && (expected ?? 'tau') === 'tau')
    return { key: keyOf('tau', value.name), selector: undefined, kind: kindOf(value) as NamedKind };
  const origin = value instanceof Container ? value.origin : undefined;
  const calendarId =
    value instanceof Calendar ? value.id : value instanceof ExpiryCalendar ? value.label.id : undefined;
  const reference =
    calendarId === undefined
      ? value instanceof Reference
        ? value
        : origin?.reference
      : new Reference(value instanceof Calendar ? 'calendar' : 'expiry', calendarId);
  if (reference && (expected ?? reference.service) === reference.service) {
    return {
      key: keyOf(reference.service as Service, reference.id),
      selector: undefined,
      ...(origin && { revision: origin.revision }),
    };
  }
  throw problem(
    'wrongType',
    `Cannot tell which saved item ${describe(value)} stands for`,
    'Name it by its id, as in ${object:"HUB"}.',
  );
}
