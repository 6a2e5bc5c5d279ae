import { ItemId, parseRange } from '@odsl/model';
import type { Service } from '@odsl/runtime/library';
import { isSourceWord, namesFile, RANGE_TRAPS, requestFor, serviceNamed } from '@odsl/runtime/semantics';
import type { Value } from '@odsl/runtime/values';
import { spanOfWord, type ast } from '@odsl/syntax';
import type { Flow } from '../flow/flow.js';
import { peek } from '../flow/variables.js';
import { declared, isExact, ofKind, typeOfValue, UNKNOWN, type Type } from '../types/type.js';
import { evaluateConstant, typeOf } from './expressions.js';
import { fileType } from './files.js';
import { checkBounds, checkRange } from './ranges.js';
import type { Operand } from './series.js';
import { checkReference, checkTag } from './stored-ids.js';
import { checkNamedKind, dataType, objectType } from './stored-items.js';
import { checkTraps } from './traps.js';

/** Where a word is expected, a bare name is its own text (`use test`), unless it is a variable holding a string. */
export function word(flow: Flow, node: ast.Expression | undefined): Type {
  if (node?.$type !== 'Name') return typeOf(flow, node);
  const variable = node.name ? peek(flow, node.name) : UNKNOWN;
  if (variable) flow.notes?.type(node, variable);
  if (variable && (!variable.kind || variable.kind === 'String')) return variable.mayBeUnset ? UNKNOWN : variable;
  return typeOfValue(node.name);
}

export function serviceOf(flow: Flow, node: ast.ActiveVariable): Service | undefined {
  if (!node.service) return undefined;
  const { result, error } = flow.sandbox.attempt(() => serviceNamed(node.service));
  if (error) flow.report(spanOfWord(node, flow.text), error);
  return result;
}

export function activeVariable(flow: Flow, node: ast.ActiveVariable): Type {
  const service = serviceOf(flow, node);

  // The names in the path of an unknown or unsupported service are not checked, as their meaning is unknown.
  if (!service) return UNKNOWN;
  const path = node.path.map((part: ast.Expression, at) => {
    if (at === 0 && namesFile(node)) return UNKNOWN;
    return part.$type === 'Name' && isSourceWord(part.name) ? word(flow, part) : typeOf(flow, part);
  });
  const version = word(flow, node.version);
  const range = node.range && checkRange(flow, node.range);
  const options = node.options.map((option) => ({ node: option, type: typeOf(flow, option) }));
  const last = node.path.at(-1);
  const id = last && { node: last, type: path.at(-1) ?? UNKNOWN };
  if (service.options) return fileType(flow, node, service, id, options);
  const ranges = [
    ...(node.range ? [{ node: node.range, range }] : []),
    ...options.flatMap(({ node: option, type: { value } }) =>
      typeof value === 'string' && value.startsWith('_range=')
        ? { node: option, range: checkBounds(flow, option, (now) => parseRange(value.slice('_range='.length), now)) }
        : [],
    ),
  ];
  const source = path.at(-2);
  if (source && (!isExact(source) || (service.gives === 'Object' && !isSourceWord(source.value)))) {
    flow.hasUnseenProperties = true;
    return node.allVersions ? declared('List<Object>') : service.gives ? ofKind(service.gives) : UNKNOWN;
  }
  if (id && service.holds) checkId(flow, node, service, id, version);
  if (node.allVersions) return declared('List<Object>');
  const type =
    (id && !node.version ? itemType(flow, service, id, source?.value) : undefined) ??
    (service.gives ? ofKind(service.gives) : UNKNOWN);
  for (const each of type.specimen ? ranges : []) {
    const dates = each.range && 'from' in each.range ? (each.range.unzoned ?? []) : [];
    checkTraps(
      flow,
      RANGE_TRAPS,
      each.node,
      [type, ...dates.map((date) => typeOfValue(date ?? null))].map((operand) => ({ node, type: operand })),
    );
  }
  return type;
}

function checkId(flow: Flow, node: ast.ActiveVariable, { holds, gives }: Service, id: Operand, version: Type): void {
  const [{ value }, tag] = [id.type, node.version as ast.Expression | undefined];
  if (holds === 'script' && flow.holdsCursor(id.node)) flow.notes?.offerWords(flow.sandbox.storedIds(holds));
  checkReference(flow, holds, id);
  const isOwn =
    typeof value === 'string' &&
    holds !== undefined &&
    flow.saved.has(holds, holds === 'data' ? ItemId.parse(value).withoutPart().toString() : value);
  if ((holds === 'data' || holds === 'object') && !isOwn) flow.hasUnseenProperties = true;
  if (typeof value !== 'string' || !holds) return;
  if (holds === 'tau' && gives) checkNamedKind(flow, id.node, value, gives);
  // A variable that holds a number or a date chooses a version by that.
  const variable = tag?.$type === 'Name' ? peek(flow, tag.name) : undefined;
  if (tag && typeof version.value === 'string' && (variable?.kind ?? 'String') === 'String')
    checkTag(flow, holds, value, tag, version.value);
}

function itemType(
  flow: Flow,
  service: Service,
  { node, type: { value: id } }: Operand,
  source: Value | undefined,
): Type | undefined {
  if (id === undefined) return undefined;
  const { gives, holds } = service;
  const read = (): Value => service.read({ ...requestFor(id), source }, flow.sandbox.call);
  const isCalendar =
    (gives === 'Calendar' || gives === 'ExpiryCalendar') && typeof id === 'string' && flow.storeChange === 'none';
  if (service.isComputed ?? isCalendar) return evaluateConstant(flow, node, read, gives ? ofKind(gives) : UNKNOWN);
  if (typeof id !== 'string') return undefined;
  return gives === 'Object' ? objectType(flow, id) : holds === 'data' ? dataType(flow, id) : undefined;
}
