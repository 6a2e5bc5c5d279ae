import { quote, type OdslError } from '@odsl/model';
import { storeProblem, type Key, type Revision, type Transaction } from '@odsl/store';
import { FrameValue, LensValue } from '../../values/schedule.js';
import { keyOf, unknownId } from '../items.js';

// Schedules, frames and lenses share one namespace in the store.

export type NamedKind = 'Schedule' | 'Frame' | 'Lens';

export interface StoredLens {
  readonly id: string;
  readonly description: string;
  readonly expression: string;
  readonly inputs: readonly (readonly [name: string, source: string])[];
}

export const keyOfName = (name: string): Key => keyOf('tau', name);

export const findNamed = (view: Transaction, name: string): Revision | undefined =>
  view.catalogue.find(keyOfName(name));

/** The stored item with a name. Throws if there is none, or if `kind` is given and the item is of another kind. */
export function locateNamed(view: Transaction, name: string, kind?: NamedKind): Revision {
  const item = findNamed(view, name);
  if (!item) throw unknownId(view, keyOfName(name));
  if ((kind ?? item.kind) === item.kind) return item;
  throw wrongKind(name, item.kind, kind as NamedKind);
}

export function wrongKind(name: string, kind: string, wanted: string): OdslError {
  const hint =
    kind === 'Lens' && wanted === 'Schedule'
      ? 'A lens stores no data: it is worked out from its inputs.'
      : 'Check the name.';
  return storeProblem('conflict', `${quote(name)} is a ${kind.toLowerCase()}, not a ${wanted.toLowerCase()}`, hint);
}

export function nameTakenProblem({ id, kind }: Revision, wanted: NamedKind): OdslError {
  const noun = kind.toLowerCase();
  const other = kind !== wanted ? '' : kind === 'Lens' ? ' with another expression' : ' with other members';
  const way =
    other && kind === 'Lens' ? 'add `replace` to redefine it' : `first run: delete \${${noun}:${JSON.stringify(id)}}`;
  return storeProblem(
    'conflict',
    `The name ${quote(id)} is taken by a ${noun}${other}`,
    `Nothing was changed. Choose another name, or ${way}`,
  );
}

export function lensOf({ id: name, document }: Revision): LensValue {
  const { id, description, expression, inputs } = document as unknown as StoredLens;
  return new LensValue(id, name, description, expression).bind(inputs);
}

export const frameOf = ({ id, document }: Revision): FrameValue =>
  new FrameValue(id, (document as { members: string[] }).members);

/** A schedule's id distinguishes it from an earlier schedule that had the same name. */
export const scheduleIdOf = ({ document }: Revision): string => (document as { id: string }).id;
