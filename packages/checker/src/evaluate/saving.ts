import { idBelow, Series, Zone } from '@odsl/model';
import { curveId, idFor, nameOf, targetOf } from '@odsl/runtime/semantics';
import { CurveValue, LensValue, ListValue, SeriesValue, type Kind } from '@odsl/runtime/values';
import type { ast } from '@odsl/syntax';
import type { Flow } from '../flow/flow.js';
import { soleSample } from '../flow/samples.js';
import { asGuess } from '../types/data.js';
import { isImmutable, ofKind, seriesType, UNKNOWN, withProperties, type Type } from '../types/type.js';
import { serviceOf, word } from './active-variables.js';
import { typeOf } from './expressions.js';
import { dataType, objectType, savedKey, savedType } from './stored-items.js';

// The statements that work on saved items.

export function checkSaving(node: ast.Use | ast.Save | ast.Delete | ast.Rename | ast.Tag, flow: Flow): void {
  if (node.$type === 'Use') {
    const { value } = word(flow, node.environment);
    flow.sandbox.environment =
      typeof value === 'string' && flow.conditionalDepth === 0 && !flow.frame.owner ? value : undefined;
    flow.storeGeneration++;
    return;
  }
  const { item } = node;
  if ('reason' in node) typeOf(flow, node.reason);
  const name = 'name' in node ? word(flow, node.name).value : undefined;
  const target = node.$type === 'Save' && item.$type === 'ActiveVariable' ? item : undefined;
  const given = target ? target.path.at(-1) : item;
  const type = !target || serviceOf(flow, target) ? typeOf(flow, given) : UNKNOWN;
  if (node.$type === 'Tag') {
    flow.saved.add('tag', typeof name === 'string' ? name : undefined);
    return;
  }
  const onlyAdds = node.$type === 'Save' && !node.replace;
  flow.storeChange = onlyAdds && flow.storeChange !== 'any' ? 'added' : 'any';
  if (!onlyAdds || !type.kind || type.kind === 'Lens') flow.storeGeneration++;
  if (node.$type === 'Rename') flow.saved.addAnything();
  if (node.$type !== 'Save') return;
  if (given) checkSavable(flow, given, type);
  const source = target?.path[1] ? word(flow, target.path[0]).value : 'private';
  if (source !== 'private') flow.saved.add('type', typeof source === 'string' ? source : undefined);
  else if (target?.service !== 'environment') noteSaved(flow, type, nameOf(given));
}

/** Reports a plain value, or a list that holds one, since only an object or data can be saved by itself. */
function checkSavable(flow: Flow, node: ast.Expression, type: Type): void {
  if (type.specimen && !flow.hasUnseenProperties && !['id', '_id'].some((name) => flow.program.properties.has(name))) {
    const { error } = flow.sandbox.attempt(() => idFor(new SeriesValue(type.specimen as Series), nameOf(node), 'data'));
    if (error) flow.reportAt(node, error, 'warning');
  }
  const plain = (type.items ?? [type]).find(({ kind }) => isImmutable(kind) || kind === 'Duration');
  const [standIn] = plain ? flow.sandbox.standInsFor(plain) : [];
  if (!plain || standIn === undefined) return;
  const { error } = flow.sandbox.attempt(() => targetOf(type.items ? ListValue.of([standIn]) : standIn), [plain]);
  if (error) flow.reportAt(node, error, plain.isGuess ? 'warning' : 'error');
}

/** `variable` is the name that the value is saved under if it has no id. */
function noteSaved(flow: Flow, type: Type, variable: string | undefined): void {
  const { kind, items, value } = type;
  if (items) for (const item of items) noteSaved(flow, item, undefined);
  else if (kind === 'Object') noteObject(flow, type, variable);
  else if (kind === 'Type' || kind === 'Transformer')
    flow.saved.add(kind === 'Type' ? 'type' : 'transformer', variable);
  else if (kind === 'Schedule' || kind === 'Lens' || kind === 'Frame') {
    // The name that a constructor is given is found in the script's text.
    if (value instanceof LensValue) flow.saved.add('tau', value.name);
  } else if (kind === 'Calendar' || kind === 'ExpiryCalendar') flow.saved.add('calendar', undefined);
  else if (!kind) {
    flow.saved.addAnything();
    noteUnknown(flow);
  } else if (kind !== 'Script') noteUnknown(flow);
}

/** After a save of objects or data that are not known, so that any may have changed. */
function noteUnknown(flow: Flow): void {
  for (const space of ['object', 'data', 'curve'] as const) flow.saved.add(space, undefined);
  flow.hasUnseenProperties = true;
}

function noteObject(flow: Flow, { properties, isClosed, declaration }: Type, variable: string | undefined): void {
  const given = properties?.get('_id') ?? properties?.get('id');
  const id = given ? given.value : variable;
  if (typeof id !== 'string' || !isClosed || !properties) {
    noteUnknown(flow);
    return;
  }
  const before = objectType(flow, id);
  const isNew =
    !before && flow.saved.areAllKnown('object') && !flow.saved.has('object', id) && flow.storeChange !== 'any';
  const members = new Map(before?.properties);
  for (const [name, type] of properties) members.set(name, noteMember(flow, idBelow(id, name), type));
  flow.saved.add('object', id);
  const isComplete = !declaration && (isNew || before?.isComplete === true);
  flow.state.set(savedKey(flow, 'object', id), withProperties({ kind: 'Object', isComplete }, members, false));
}

const DATA_KINDS: readonly (Kind | undefined)[] = [
  undefined,
  'TimeSeries',
  'Curve',
  'List',
  'SmartTimeSeries',
  'EventTimeSeries',
  'SmartCurve',
  'EventCurve',
];

/** Returns the type that the property has when its object is read again. */
function noteMember(flow: Flow, id: string, type: Type): Type {
  if (!DATA_KINDS.includes(type.kind)) return asGuess(type);
  const earlier = dataType(flow, id)?.specimen?.attributes;
  flow.saved.add('data', id);
  const curve = type.value ?? soleSample(type);
  if (type.kind?.endsWith('Curve') ?? true)
    flow.saved.add('curve', curve instanceof CurveValue ? curveId(id, curve.ondate.day) : undefined);
  let stored = type.kind === 'Curve' ? ofKind('Curve') : UNKNOWN;
  if (type.specimen && type.hasCalendar) {
    // Whether the save merges or replaces, the stored series now has this calendar, and the labels that were given.
    const { currency = earlier?.currency, units = earlier?.units, zone } = type.specimen.attributes;
    stored = seriesType(
      Series.empty(type.specimen.calendar, { currency, units, ...(zone !== Zone.UTC && { zone }) }),
      true,
    );
  }
  // A definition is built when it is read as data, but not as a property of its object.
  const built = type.kind?.endsWith('TimeSeries')
    ? ofKind('TimeSeries')
    : type.kind?.endsWith('Curve')
      ? ofKind('Curve')
      : undefined;
  if (built) flow.state.set(savedKey(flow, 'data', id), stored.kind ? stored : built);
  else if (savedType(flow, 'data', id)) flow.state.set(savedKey(flow, 'data', id), { mayBeUnset: true });
  return stored;
}
