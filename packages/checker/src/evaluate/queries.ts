import { nearest } from '@odsl/model';
import { declaredMembers, findProperty, SERVICES, UNKNOWN_FIELD } from '@odsl/runtime/library';
import {
  fieldsInFind,
  fieldsInStage,
  isSourceWord,
  pathOf,
  unknownField,
  unknownOperator,
  type FieldUse,
} from '@odsl/runtime/semantics';
import { TypeValue } from '@odsl/runtime/values';
import { spanOf, walk, type ast } from '@odsl/syntax';
import type { Flow } from '../flow/flow.js';
import { touchesFaultyLine } from '../flow/program.js';
import { withoutSample } from '../flow/samples.js';
import { peek } from '../flow/variables.js';
import { asGuess } from '../types/data.js';
import { elementOf } from '../types/join.js';
import { spellType } from '../types/labels.js';
import { propertyOf, spellColumn } from '../types/properties.js';
import { listOf, ofKind, typeOfMember, UNKNOWN, withProperties, type Type } from '../types/type.js';
import { serviceOf, word } from './active-variables.js';
import { declarationOf } from './declared-types.js';
import { typeOf } from './expressions.js';
import { forgetFunctionEffects } from './functions.js';
import { checkRange } from './ranges.js';
import { anyObjectType } from './stored-items.js';

// `find` and `aggregate`. Their fields are checked if the checker has seen all that the records are likely to have.

/** The type of the records that a query reads. */
function recordOf(flow: Flow, source: ast.Expression | undefined): Type {
  if (source?.$type !== 'ActiveVariable' || SERVICES.get(source.service)?.options) {
    const list = typeOf(flow, source);
    return withoutSample((list.kind === 'List' ? elementOf(list) : undefined) ?? UNKNOWN);
  }
  const records = serviceOf(flow, source)?.records;
  if (source.range) checkRange(flow, source.range);
  const id = source.path.at(-1) as ast.Expression | undefined;
  flow.hasUnseenProperties ||= records !== 'Object' || flow.sandbox.storedIds('object').length > 0;
  if (records !== 'Object') {
    word(flow, id);
    return records ? ofKind(records) : UNKNOWN;
  }
  if (!id || (id.$type === 'Name' && isSourceWord(id.name))) return anyObjectType(flow);
  const own = id.$type === 'StringLiteral' ? peek(flow, id.value)?.value : undefined;
  const declaration = own instanceof TypeValue ? own : declarationOf(flow, id);
  if (!declaration) return declaration === null ? anyObjectType(flow) : ofKind('Object');
  // A saved object may be older than its type, or have more properties, so the declared kinds are only likely.
  const members = [...declaredMembers(declaration)].map(
    ([name, member]) => [name, asGuess(typeOfMember(member))] as const,
  );
  return withProperties({ kind: 'Object', isGuess: true }, new Map(members), false);
}

function checkFields(flow: Flow, query: ast.Find | ast.Stage, record: Type, uses: readonly FieldUse[]): void {
  const { kind, properties, isClosed, isComplete, isGuess } = record;
  flow.notes?.records.set(query, record);
  if (!kind) return;
  const names = [...(properties?.keys() ?? [])].map((name) => (kind === 'Row' ? spellColumn(name) : name));
  for (const use of uses) {
    const { name, node, mayBeVariable } = use;
    const variable = mayBeVariable ? peek(flow, name) : undefined;
    const type = variable ?? propertyOf(record, name);
    if (type && node.$type === 'Name') flow.notes?.type(node, type);
    else if (type) flow.notes?.descriptions.set(node, `${name}: ${spellType(type)}`);
    if (type ?? (findProperty(kind, name) !== undefined || ['id', 'version'].includes(name) || name.startsWith('_')))
      continue;
    if (isClosed || isComplete || (isGuess && nearest(name, names) !== undefined))
      flow.reportTrap(UNKNOWN_FIELD, unknownField(use, names), node);
  }
}

const recordWith = (properties: Iterable<readonly [string, Type]>, isComplete = true): Type =>
  withProperties({ kind: 'Object', isComplete }, new Map(properties), false);

const rootOfPath = (node: ast.Expression): string => pathOf(node)?.replace(/\..*/s, '') ?? '';

/** The fields that a stage names, with the types of those that it only passes on. */
const fieldsOf = (fields: readonly ast.Field[], input: Type): (readonly [string, Type])[] =>
  fields.map(({ name, value }) => [
    rootOfPath(name),
    value || name.$type !== 'Name' ? UNKNOWN : asGuess(propertyOf(input, name.name) ?? UNKNOWN),
  ]);

/** A field that is left out, as by `project !x` or `project x=0`. */
const isExcluded = ({ name, value }: ast.Field): boolean =>
  name.$type === 'Not' ||
  (value?.$type === 'NumberLiteral' && value.text === '0') ||
  (value?.$type === 'WordLiteral' && value.word === 'false');

/** The type of the documents that a stage gives. */
function outputOf(stage: ast.Stage, input: Type): Type {
  const counted = ['count', asGuess(ofKind('Number'))] as const;
  const extended = (more: readonly (readonly [string, Type])[]): Type => {
    const own = [...(input.properties ?? [])].map(([name, type]) => [name, asGuess(type)] as const);
    return {
      ...recordWith([...own, ...more], input.isClosed === true || input.isComplete === true),
      kind: input.kind === 'Row' ? 'Row' : 'Object',
    };
  };
  if (stage.$type === 'BucketStage')
    return recordWith(stage.fields.length > 0 ? fieldsOf(stage.fields, input) : [counted]);
  if (stage.$type === 'FieldStage' && stage.name !== 'geoNear') {
    if (stage.name === 'sort') return extended([]);
    if (stage.name === 'addFields') return extended(fieldsOf(stage.fields, input));
    const kept = stage.fields.filter((field) => stage.name === 'group' || !isExcluded(field));
    return kept.length > 0 ? recordWith([['_id', UNKNOWN], ...fieldsOf(kept, input)]) : extended([]);
  }
  if (stage.$type !== 'ValueStage') return ofKind('Object');
  if (['match', 'limit', 'skip', 'sample'].includes(stage.name)) return extended([]);
  if (stage.name === 'sortByCount') return recordWith([['_id', UNKNOWN], counted]);
  if (stage.name === 'count' && stage.value.$type === 'StringLiteral')
    return recordWith([[stage.value.value, counted[1]]]);
  return stage.name === 'unwind' && stage.value.$type !== 'ObjectLiteral'
    ? extended([...(input.properties?.keys() ?? [])].map((name) => [name, UNKNOWN]))
    : ofKind('Object');
}

function checkOperators(flow: Flow, stage: ast.FieldStage): void {
  const { functions, isIncomplete } = flow.program;
  walk(stage, (node) => {
    const error =
      node.$type === 'Name' && node.$containerProperty === 'callee' && !functions.has(node.name) && !isIncomplete
        ? unknownOperator(node.name)
        : undefined;
    if (error) flow.reportAt(node, error, 'warning');
    return node.$type !== 'ActiveVariable';
  });
}

export function query(flow: Flow, node: ast.Find | ast.Aggregate): Type {
  const record = recordOf(flow, node.source);
  walk(node, (inner) => {
    if (inner.$type === 'Name' && inner.$containerProperty === 'callee' && flow.program.functions.has(inner.name))
      forgetFunctionEffects(flow);
    if (inner.$type === 'FieldStage' && inner.name !== 'geoNear') checkOperators(flow, inner);
    if (inner.$type === 'ValueStage' && (inner.name === 'out' || inner.name === 'merge'))
      flow.saved.add('type', undefined);
    return true;
  });
  // After a syntax error, any part of a query may be missing.
  const isSound = !touchesFaultyLine(flow.frame.unit, spanOf(node));
  if (node.$type === 'Aggregate') {
    const last = node.stages.reduce((input, stage) => {
      checkFields(flow, stage, input, isSound ? fieldsInStage(stage) : []);
      return isSound ? outputOf(stage, input) : input;
    }, record);
    // A stage finds a row's columns as a script does, but gives plain objects.
    return listOf(last.kind === 'Object' && node.stages.length > 0 ? last : ofKind('Object'));
  }
  checkFields(flow, node, record, isSound ? fieldsInFind(node) : []);
  typeOf(flow, node.top);
  if (node.range) checkRange(flow, node.range);
  if (node.mode) return listOf(UNKNOWN);
  return listOf(node.projection.length > 0 && isSound ? recordWith(fieldsOf(node.projection, record)) : record);
}
