import { idBelow, select } from '@odsl/model';
import { spanOf, type ast } from '@odsl/syntax';
import type { Context } from '../../declarations/context.js';
import { count, take, text } from '../../declarations/parameters.js';
import { fieldOf } from '../../library/members.js';
import { SERVICES } from '../../library/services/services.js';
import { areEqual, distinct } from '../../operators/equality.js';
import { isTrue } from '../../operators/truth.js';
import { readById } from '../../persistence/by-id.js';
import { readStore } from '../../persistence/items.js';
import { toText } from '../../printing/text.js';
import { problem } from '../../problems.js';
import { ListValue } from '../../values/list.js';
import { ObjectValue, PropertyHolder } from '../../values/object.js';
import { SeriesValue } from '../../values/series.js';
import { TypeValue } from '../../values/structures.js';
import { describe, type Value } from '../../values/value.js';
import { compileRange, compileRequest, compileWord, serviceOf } from '../active-variables.js';
import { compileExpression } from '../expressions.js';
import { compileOnRecord } from '../filters.js';
import type { Evaluate, Frame } from '../frame.js';
import type { Scope } from '../scope.js';
import { compilePeek } from '../variables.js';
import { candidateOf, candidatesIn, type Candidate, type Search } from './sources.js';
import { FieldSearch, fieldsInFind } from './unknown-fields.js';

/**
 * Compiles what a query searches: a service of the store, or any list. The result calls `work` with the candidates,
 * inside one transaction if they come from the store.
 */
export function compileSource(
  query: ast.Find | ast.Aggregate,
  scope: Scope,
): <Result>(frame: Frame, given: Partial<Search>, work: (all: Iterable<Candidate>) => Result) => Result {
  const { source } = query;
  const { session } = scope;
  const written = scope.source.text.slice(spanOf(query).start, spanOf(query).end);
  if (source.$type !== 'ActiveVariable' || SERVICES.get(source.service)?.options) {
    const evaluate = compileExpression(source, scope);
    return (frame, _, work) => {
      const list = evaluate(frame);
      if (list instanceof ListValue) return work(list.map(candidateOf));
      throw scope
        .site(source)
        .locate(
          problem('wrongType', `Cannot search ${describe(list)}`, 'Search a list, or a service such as ${object}.'),
        );
    };
  }
  const request = compileRequest(source, scope);
  return (frame, given, work) => {
    const [service, { id, range, selector }] = [serviceOf(source, scope), request(frame)];
    return scope.site(source).attempt(() => {
      if (selector) throw problem('argumentCount', 'A search takes no version', 'Leave it out.');
      const within = id instanceof TypeValue ? id.id : id === undefined ? undefined : take(text, id, session);
      const search = {
        within,
        range: given.range ?? range,
        names: (name: string): boolean => written.includes(name) || given.names?.(name) === true,
      };
      return readStore(session, () => work(candidatesIn(service, search, session)));
    });
  };
}

/** Compiles conditions on a record, which may also use the script's variables. */
export function compileMatch(
  conditions: readonly ast.Expression[],
  scope: Scope,
): (record: Value, frame: Frame) => boolean {
  const tests = conditions.map((condition) =>
    compileOnRecord(condition, scope, (name, frame) => compilePeek(name, scope)(frame), 'condition'),
  );
  return (record, frame) => tests.every((test) => isTrue(test(record, frame)));
}

/** The path of a field as it is written: `price`, `hub.region` or a string. */
export function pathOf(node: ast.Expression): string | undefined {
  if (node.$type !== 'Member')
    return node.$type === 'Name' ? node.name : node.$type === 'StringLiteral' ? node.value : undefined;
  const start = pathOf(node.receiver);
  return start && `${start}.${node.name}`;
}

export const fieldAt = (record: Value, path: string, context: Context): Value =>
  path.split('.').reduce((owner, name) => fieldOf(owner, name, context), record);

export function projected(record: Value, paths: readonly string[], context: Context): ObjectValue {
  const present = ['_id', ...paths]
    .map((path) => [path, fieldAt(record, path, context)] as const)
    .filter(([, value]) => value !== null);
  return ObjectValue.of(present);
}

/** The non-null values of a field in some records. A list contributes each of its items. */
export const valuesOf = (records: readonly Value[], path: string, context: Context): Value[] =>
  records.flatMap((record) => {
    const value = fieldAt(record, path, context);
    return value instanceof ListValue ? [...value] : value === null ? [] : [value];
  });

/** An object's data item called `name`, within a range. For a set of curves with no range, it is the latest curve. */
export function profileOf(record: Value, name: string, range: Search['range'], context: Context): Value[] {
  const id = record instanceof PropertyHolder && record.origin && idBelow(record.origin.reference.id, name);
  const item = id && readStore(context, (view) => view.catalogue.find({ service: 'data', id }));
  if (item) return readById(item.id, range ?? (/Curves?$/.test(item.kind) ? { last: 1 } : undefined), context);
  const value = fieldOf(record, name, context);
  return value instanceof SeriesValue ? [value.withSeries(select(value.series, range))] : value === null ? [] : [value];
}

function summaryOf(values: readonly Value[], path: string, context: Context): Value[] {
  return distinct(values).map((value) => {
    const [shown, filter] = [toText(value, context.settings.rounding), ObjectValue.of([[path, value]])];
    const filtertext = `${path}=${typeof value === 'string' || typeof value === 'object' ? `'${shown}'` : String(value)}`;
    return ObjectValue.of(
      Object.entries({ _id: value, count: values.filter((each) => areEqual(each, value)).length, filter, filtertext }),
    );
  });
}

export function compileFind(node: ast.Find, scope: Scope): Evaluate {
  const { session } = scope;
  const { mode, field } = node;
  const [withCandidates, matches] = [compileSource(node, scope), compileMatch(node.conditions, scope)];
  const uses = fieldsInFind(node);
  const top = node.top && compileExpression(node.top, scope);
  const rangeOf = node.range && compileRange(node.range, scope);
  const evaluateField =
    field &&
    (field.$type === 'Member'
      ? (): Value => pathOf(field) ?? null
      : mode === 'profile'
        ? compileWord(field, scope)
        : pathOf(field) === undefined
          ? compileExpression(field, scope)
          : (): Value => pathOf(field) ?? null);
  return (frame) =>
    scope.site(node).attempt(() => {
      const limit = top ? scope.site(node.top ?? node).attempt(() => take(count, top(frame), session)) : Infinity;
      const [path, range] = [evaluateField ? take(text, evaluateField(frame), session) : '', rangeOf?.(frame)];
      const paths = node.projection.map(({ name, value }) => (value ? undefined : pathOf(name)) ?? refuseProjection());
      const names = (name: string): boolean => mode !== 'profile' && path.startsWith(name);
      return withCandidates(frame, { range, names }, (all) => {
        const found: Value[] = [];
        let search: FieldSearch | undefined = new FieldSearch(uses, scope, frame);
        for (const candidate of all) {
          if (found.length >= limit && mode !== 'unique' && mode !== 'info') {
            search = undefined;
            break;
          }
          search.see(candidate.light);
          if (!matches(candidate.light, frame)) continue;
          if (mode === 'profile') found.push(...profileOf(candidate.light, path, range, session));
          else
            found.push(
              mode
                ? candidate.light
                : paths.length > 0
                  ? projected(candidate.light, paths, session)
                  : candidate.whole(),
            );
        }
        search?.finish();
        const values = mode === 'unique' || mode === 'info' ? valuesOf(found, path, session) : found;
        return ListValue.of(
          (mode === 'unique' ? distinct(values) : mode === 'info' ? summaryOf(values, path, session) : values).slice(
            0,
            limit,
          ),
        );
      });
    });
}

function refuseProjection(): never {
  throw problem(
    'badValue',
    '`project` in a find takes only the names of fields',
    'To work out new ones, use `aggregate`.',
  );
}
