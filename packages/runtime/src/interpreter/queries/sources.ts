import { CALENDAR_NAMES, didYouMean, EXPIRY_CALENDAR_NAMES, idBelow, ItemId, quote, type Range } from '@odsl/model';
import { storeProblem, type Transaction } from '@odsl/store';
import type { Context } from '../../declarations/context.js';
import { declaredMembers } from '../../library/lookup.js';
import { isSourceWord } from '../../library/services/saved.js';
import { requestFor, type Service } from '../../library/services/services.js';
import { readById } from '../../persistence/by-id.js';
import { documentsIn } from '../../persistence/collections.js';
import { readStore } from '../../persistence/items.js';
import { readData, readObject } from '../../persistence/read.js';
import { RATE_TYPE } from '../../persistence/types.js';
import { problem } from '../../problems.js';
import type { ListValue } from '../../values/list.js';
import type { ObjectValue } from '../../values/object.js';
import { definitionText, ROOT_TYPE, type TypeValue } from '../../values/structures.js';
import type { Value } from '../../values/value.js';

/** One thing that a query looks at. */
export interface Candidate {
  /** Enough of the value to test the query on: an object is read without the data that the query does not name. */
  readonly light: Value;
  whole(): Value;
}

export const candidateOf = (value: Value): Candidate => ({ light: value, whole: () => value });

export interface Search {
  /** A type, a collection, or an id that data and audit records start with. */
  readonly within: string | undefined;
  readonly range: Range | undefined;
  /** Whether the query may look at a property of this name. */
  names(name: string): boolean;
}

/** Everything that a service holds, in id order. Iterate over it inside a transaction. */
export function* candidatesIn(service: Service, search: Search, context: Context): Generator<Candidate> {
  const { range } = search;
  const within = isSourceWord(search.within) ? undefined : search.within;
  const idsOf = (view: Transaction): string[] =>
    (service.holds ? view.catalogue.list(service.holds) : [])
      .filter(({ kind }) => serviceHoldsKind(service, kind))
      .map(({ id }) => id);
  if (service.name === 'object') yield* objectsIn({ ...search, within }, context);
  else if (service.name === 'audit' || service.name === 'environment')
    yield* (service.read(requestFor(service.name === 'audit' ? within : undefined), context) as ListValue).map(
      candidateOf,
    );
  else if (!service.holds)
    throw problem(
      'badValue',
      `The ${service.name} service holds nothing to search`,
      'Search objects, data, events, audit records or a list.',
    );
  else {
    const builtIn =
      search.within === 'private'
        ? []
        : ({ calendar: CALENDAR_NAMES, expiry: EXPIRY_CALENDAR_NAMES }[service.name] ?? []);
    for (const id of new Set([...builtIn, ...readStore(context, idsOf)])) {
      if (within !== undefined && id !== within && !id.startsWith(idBelow(within, ''))) continue;
      if (service.name === 'event') yield* (readData(id, { range }, context) as ListValue).map(candidateOf);
      else if (service.name === 'data')
        yield* readById(id, range ?? (isCurves(id, context) ? { last: 1 } : undefined), context).map(candidateOf);
      else yield candidateOf(service.read(requestFor(id), context));
    }
  }
}

const isCurves = (id: string, context: Context): boolean =>
  /Curves?$/.test(readStore(context, (view) => view.catalogue.find({ service: 'data', id })?.kind ?? ''));

function serviceHoldsKind({ name, holds }: Service, kind: string): boolean {
  if (holds === 'tau') return kind.toLowerCase() === name;
  return holds !== 'data' || (kind === 'Events') === (name === 'event');
}

export const isOfType = (object: ObjectValue, id: string): boolean =>
  id === ROOT_TYPE || object.property('_type') === id || (object.type?.lineage.some((type) => type.id === id) ?? false);

/** The objects in the collection `within`, or of that type and its subtypes. Without `within`, all objects. */
function* objectsIn(search: Search, context: Context): Generator<Candidate> {
  const { within } = search;
  const documents = within === undefined ? [] : readStore(context, (view) => documentsIn(view, within, context));
  yield* documents.map(candidateOf);
  let hasFound = documents.length > 0;
  for (const id of readStore(context, (view) => view.catalogue.ids('object'))) {
    const bare = readObject(id, context, undefined, () => false);
    if (within !== undefined && !isOfType(bare, within)) continue;
    hasFound = true;
    // A formula may need data that the query does not name.
    const formulas = bare.type?.lineage.map(definitionText).join() ?? '';
    const isWanted = (name: string): boolean =>
      search.names(name) ||
      (formulas.includes(name) &&
        [...declaredMembers(bare.type as TypeValue)].some(
          ([each, { role }]) => role !== 'property' && search.names(each),
        ));
    yield { light: readObject(id, context, undefined, isWanted), whole: (): Value => readObject(id, context) };
  }
  const known =
    hasFound || within === undefined
      ? []
      : readStore(context, (view) => [
          ROOT_TYPE,
          RATE_TYPE,
          ...view.catalogue.ids('type'),
          ...view.catalogue.ids('document').map((each) => ItemId.parse(each).owner),
        ]);
  if (within !== undefined && !hasFound && !known.includes(within))
    throw storeProblem(
      'unknownId',
      `There is no type or collection ${quote(within)} in the environment ${context.settings.environment}`,
      didYouMean(within, known) ?? 'Leave it out to search all objects.',
    );
}
