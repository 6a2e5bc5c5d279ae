import { ItemId, nameBelow, parseRange, Series } from '@odsl/model';
import { keyOf, readStore } from '@odsl/runtime/data';
import type { Service } from '@odsl/runtime/library';
import {
  isSourceWord,
  namesCurveDate,
  namesFile,
  parseOptions,
  requestFor,
  serviceNamed,
} from '@odsl/runtime/semantics';
import type { Kind, Value } from '@odsl/runtime/values';
import { decodeHeader, type Revision, type Transaction } from '@odsl/store';
import { spanOfWord, type ast } from '@odsl/syntax';
import type { Flow } from '../flow/flow.js';
import { peek } from '../flow/variables.js';
import {
  declared,
  isExact,
  ofKind,
  seriesType,
  typeOfValue,
  UNKNOWN,
  withProperties,
  type Type,
} from '../types/type.js';
import { evaluateConstant, typeOf } from './expressions.js';
import { checkBounds, checkRange } from './ranges.js';
import { savedKey } from './saving.js';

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
  word(flow, node.version);
  if (node.range) checkRange(flow, node.range);
  for (const option of node.options) {
    const { value } = typeOf(flow, option);
    if (typeof value === 'string' && service.options)
      checkBounds(flow, option, () => parseOptions(value, service), false);
    else if (typeof value === 'string' && value.startsWith('_range='))
      checkBounds(flow, option, (now) => parseRange(value.slice('_range='.length), now));
  }
  if (node.allVersions) return declared('List<Object>');
  const [id, last] = [path.at(-1)?.value, node.path.at(-1)];
  const kind = service.gives;
  const fallback = kind ? ofKind(kind) : UNKNOWN;
  const { sandbox } = flow;
  const { holds } = service;
  if (holds && last && flow.holdsCursor(last)) {
    for (const each of sandbox.storedIds(holds)) flow.notes?.choices.add(each);
  }
  if (!last || id === undefined || node.version || !path.every(isExact)) return fallback;
  const request = { ...requestFor(id), source: path.at(-2)?.value };
  const read = (): Value => service.read(request, sandbox.call);
  if (service.isComputed) return evaluateConstant(flow, last, read, fallback);
  const saved = holds === 'data' && typeof id === 'string' ? flow.state.get(savedKey(flow, id)) : undefined;
  if (saved && !saved.mayBeUnset) return saved;
  const isOfCollection = kind === 'Object' && node.path.length > 1 && !isSourceWord(path[0]?.value);
  if (typeof id !== 'string' || flow.storeChange === 'any' || isOfCollection) return fallback;
  if (kind === 'Calendar' || kind === 'ExpiryCalendar')
    return flow.storeChange === 'none' ? evaluateConstant(flow, last, read, fallback) : fallback;
  const { result } = sandbox.attempt(() =>
    readStore(sandbox.call, (view) =>
      kind === 'Object' ? storedObject(flow, view, id) : holds === 'data' ? storedData(flow, view, id) : undefined,
    ),
  );
  return result ?? fallback;
}

function storedObject(flow: Flow, view: Transaction, id: string): Type {
  const members = view.catalogue.list('data', id);
  const typeOfMember = (item: Revision): Type =>
    item.kind === 'Curves' ? ofKind('Curve') : (storedType(flow, item) ?? ofKind(item.kind as Kind));
  return withProperties(
    ofKind('Object'),
    new Map(members.map((item) => [nameBelow(id, item.id), typeOfMember(item)])),
    false,
  );
}

function storedData(flow: Flow, view: Transaction, id: string): Type | undefined {
  const parsed = ItemId.parse(id);
  const item = view.catalogue.find(keyOf('data', parsed.withoutPart().toString()));
  if (!item) return undefined;
  if (!/Curves?$/.test(item.kind))
    return parsed.part !== undefined ? undefined : (storedType(flow, item) ?? ofKind('TimeSeries'));
  return parsed.part === undefined
    ? declared('List<Date>')
    : ofKind(namesCurveDate(parsed.part) ? 'Curve' : 'TimeSeries');
}

function storedType(flow: Flow, { kind, document }: Revision): Type | undefined {
  if (kind === 'Events') return declared('List<Event>');
  if (kind !== 'TimeSeries') return undefined;
  const { calendar, attributes } = decodeHeader(document, (text) => ({ text, passes: (): boolean => true }));
  // A save may change a series' attributes, such as its units, but not its calendar.
  return seriesType(
    Series.empty(
      calendar,
      flow.storeChange === 'none' ? { ...attributes, checks: [] } : { dataType: attributes.dataType },
    ),
    true,
  );
}
