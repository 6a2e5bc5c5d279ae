import {
  didYouMean,
  differsInDigits,
  idBelow,
  ItemId,
  listed,
  nameBelow,
  OdslError,
  quote,
  suggest,
  type Hint,
} from '@odsl/model';
import { keyOf } from '@odsl/runtime/data';
import { namesCurveDate, type Fix } from '@odsl/runtime/semantics';
import type { Value } from '@odsl/runtime/values';
import { STORE_PROBLEMS, type Service } from '@odsl/store';
import { spanOf, spanOfWord, type ast, type SyntaxNode } from '@odsl/syntax';
import { changeTo, type PendingDiagnostic } from '../flow/diagnostic.js';
import type { Flow } from '../flow/flow.js';
import type { NameSpace } from '../flow/saved-names.js';
import { peek } from '../flow/variables.js';
import { spellType } from '../types/labels.js';
import type { Operand } from './series.js';
import { dataType, objectType } from './stored-items.js';

// An id that is not found is not wrong in itself, since another script may save it first. So it is reported only if it
// is near one that the script saves or the store has, or names a part that an item of this script lacks.

const MOST_DESCRIBED = 200;
const MOST_PROBLEMS = 200;

const knownIds = ({ saved, sandbox }: Flow, service: Service): string[] => [
  ...new Set([...saved.in(service), ...sandbox.storedIds(service)]),
];

/** Undefined if the checker cannot tell. */
const isKnown = ({ saved, sandbox }: Flow, service: Service, id: string): boolean | undefined =>
  saved.has(service, id) || sandbox.inCatalogue(({ catalogue }) => catalogue.find(keyOf(service, id)) !== undefined);

function warn(
  flow: Flow,
  node: ast.Expression,
  space: NameSpace,
  name: string,
  problem: OdslError,
  fixes?: Fix[],
): void {
  if (!flow.saved.areAllKnown(space) || flow.ignoresErrors) return;
  flow.report(spanOf(node), problem, 'warning', fixes);
  // An item that is saved further down may be there in time for a reference, a later round, or a read under a condition.
  const isReadAtOnce =
    node.$container.$type === 'ActiveVariable' &&
    flow.loopDepth === 0 &&
    !flow.guard &&
    (!flow.frame.owner || flow.frame.caller);
  const isVoid = (): boolean => flow.saved.has(space, name) || !flow.saved.areAllKnown(space);
  if (!isReadAtOnce) flow.diagnostics.push({ ...(flow.diagnostics.pop() as PendingDiagnostic), isVoid });
}

const notFound = (what: string, hint: Hint): OdslError =>
  new OdslError(STORE_PROBLEMS.unknownId, `${what} is not in the store, and the script has not saved it by then`, hint);

/** Records what the editor offers for an id, and what it says of one. */
function noteId(flow: Flow, service: Service, { node, type: { value } }: Operand): void {
  const describe = (id: string): string | undefined => {
    const type = service === 'object' ? objectType(flow, id) : service === 'data' ? dataType(flow, id) : undefined;
    return type && spellType(type);
  };
  if (flow.holdsCursor(node))
    knownIds(flow, service).forEach((id, at) =>
      flow.notes?.choices.set(id, at < MOST_DESCRIBED ? describe(id) : undefined),
    );
  const description = flow.notes && typeof value === 'string' ? describe(value) : undefined;
  if (description)
    flow.notes?.descriptions.set(
      node,
      `${flow.saved.has(service, value as string) ? 'Saved by this script' : 'In the store'}: ${description}`,
    );
}

/** Checks the id of a saved item. `service` is unknown unless it is the name of one. */
export function checkReference(flow: Flow, service: Value | undefined, operand: Operand): void {
  if (
    service !== 'object' &&
    service !== 'data' &&
    service !== 'calendar' &&
    service !== 'expiry' &&
    service !== 'type' &&
    service !== 'transformer'
  )
    return;
  const isReference = operand.node.$container.$type !== 'ActiveVariable';
  // A reference is followed later, so it may well be to what the script saves further down.
  if (isReference && flow.atEnd && flow.saved.isRecording && !flow.frame.owner && !flow.frame.caller) {
    flow.atEnd.push(() => {
      checkReference(flow, service, operand);
    });
    return;
  }
  noteId(flow, service, operand);
  const {
    node,
    type: { value: id },
  } = operand;
  if (typeof id !== 'string' || id.startsWith('#') || service === 'calendar' || service === 'expiry') return;
  const whole = service === 'data' ? ItemId.parse(id).withoutPart().toString() : id;
  const found = isKnown(flow, service, whole);
  if (found && whole !== id) checkCurveDate(flow, node, whole, ItemId.parse(id).part ?? '');
  // Searching many ids for a near one, for each of very many problems, would take too long.
  if (found !== false || !flow.saved.areAllKnown(service) || flow.diagnostics.length > MOST_PROBLEMS) return;
  const other = service === 'object' ? 'data' : service === 'data' ? 'object' : undefined;
  const parent = node.$container as SyntaxNode;
  if (other && isKnown(flow, other, whole)) {
    const fixes = parent.$type === 'ActiveVariable' ? [changeTo(other, spanOfWord(parent, flow.text))] : [];
    const hint =
      other === 'data'
        ? `It is data: write \${data:${quote(id)}}.`
        : `It is an object. The id of its data is ${id}:NAME.`;
    warn(
      flow,
      node,
      service,
      whole,
      new OdslError(STORE_PROBLEMS.unknownId, `There is no ${service} ${quote(id)}`, hint),
      fixes,
    );
    return;
  }
  const hint =
    service === 'data' ? hintForData(flow, ItemId.parse(id), isReference) : nearId(id, knownIds(flow, service));
  if (hint) warn(flow, node, service, whole, notFound(quote(whole), hint));
}

/** Ids such as `M01` and `M04`, or `BE` and `DE`, are near each other by design. */
const nearId = (id: string, known: readonly string[]): Hint | undefined =>
  didYouMean(
    id,
    known.filter((each) => each.toLowerCase() === id.toLowerCase() || (id.length > 2 && !differsInDigits(each, id))),
  );

function hintForData(flow: Flow, { owner, name }: ItemId, isReference: boolean): Hint | undefined {
  const all = knownIds(flow, 'data');
  if (name === undefined)
    return suggest(
      owner,
      all.find((each) => each.replace(':', '') === owner.replace(/[./ _-]/, '')),
    );
  const object = objectType(flow, owner);
  // A reference, or a formula of the object's type, is read as data too.
  if (object?.properties?.has(name) || object?.properties?.has('_type')) return undefined;
  const ids = all.map((each) => ItemId.parse(each));
  const siblings = ids.flatMap((each) => (each.owner === owner ? (each.name ?? []) : []));
  const owners = ids.flatMap((each) => (each.name === name ? each.owner : []));
  // A script often adds a definition to an object whose data another script saves.
  const isPlain = (each: string): boolean =>
    ['TimeSeries', 'Curve', 'List'].includes(object?.properties?.get(each)?.kind ?? '');
  const near =
    siblings.length > 0 ? nearId(name, isReference ? siblings.filter(isPlain) : siblings) : nearId(owner, owners);
  if (isReference) return near;
  return (
    near ??
    (siblings.length > 0 && flow.saved.has('object', owner)
      ? `${owner} has ${listed(siblings.slice(0, 8), 'and')}.`
      : undefined)
  );
}

function checkCurveDate(flow: Flow, node: ast.Expression, set: string, part: string): void {
  const id = idBelow(set, part);
  const dates = flow.saved
    .in('curve')
    .flatMap((each) => (each.startsWith(idBelow(set, '')) ? nameBelow(set, each) : []));
  if (dates.length === 0 || !namesCurveDate(part) || isKnown(flow, 'curve', id) !== false) return;
  const hint = {
    text: `It saves the curve of ${listed(dates.slice(0, 5), 'and')}.`,
    suggestion: dates.length === 1 ? { written: part, meant: dates[0] as string } : undefined,
  };
  warn(flow, node, 'curve', id, notFound(`The curve of ${set} for ${part}`, hint));
}

/** Checks the tag that chooses a version of an item, if the item is known. */
export function checkTag(flow: Flow, service: Service, id: string, node: ast.Expression, tag: string): void {
  if (/^[\d~*]/.test(tag) || !isKnown(flow, service, id)) return;
  const stored = flow.sandbox.inCatalogue(({ catalogue }) => [...catalogue.tags(keyOf(service, id)).keys()]);
  const tags = [...new Set([...flow.saved.in('tag'), ...(stored ?? [])])];
  if (flow.holdsCursor(node)) for (const each of tags) flow.notes?.choices.set(each, `A tag of ${id}`);
  if (tags.includes(tag))
    flow.notes?.descriptions.set(
      node,
      `A tag of ${id}, which ${stored?.includes(tag) ? 'the store has' : 'this script sets'}`,
    );
  if (!stored || tags.includes(tag)) return;
  const hint =
    didYouMean(tag, tags) ??
    (tags.length > 0 ? `The tags are ${listed(tags.slice(0, 8), 'and')}.` : 'Set one with `tag`.');
  warn(flow, node, 'tag', tag, new OdslError(STORE_PROBLEMS.unknownVersion, `${id} has no tag ${quote(tag)}`, hint));
}

/** Checks the name of a type that no variable holds. In a search it may also be that of a collection. */
export function checkTypeName(flow: Flow, node: ast.Expression, name: string): void {
  const variables = [...flow.program.typeNames].filter((each) => peek(flow, each));
  const names = [...variables, ...knownIds(flow, 'type')];
  if (flow.holdsCursor(node)) flow.notes?.offerWords(names);
  const hint = names.includes(name) || name.startsWith('#') ? undefined : didYouMean(name, names);
  const isCollection = (): boolean =>
    flow.sandbox.inCatalogue(({ catalogue }) => catalogue.ids('document', name, 1).length === 0) !== true;
  if (hint && !isCollection()) warn(flow, node, 'type', name, notFound(`The type ${name}`, hint));
}
