import { isPlainName, quote, type Taus } from '@odsl/model';
import { storeProblem, type Json, type Transaction } from '@odsl/store';
import { ulid } from 'ulid';
import type { Context } from '../../declarations/context.js';
import { problem } from '../../problems.js';
import { FrameValue, LensValue, ScheduleValue, type Named } from '../../values/schedule.js';
import { describe, type Value } from '../../values/value.js';
import { checkedName, readStore, writeStore } from '../items.js';
import { addInput, refuseCycle } from './inputs.js';
import {
  findNamed,
  frameOf,
  keyOfName,
  lensOf,
  locateNamed,
  nameTakenProblem,
  scheduleIdOf,
  type StoredLens,
} from './names.js';

// Changes stored schedules, frames and lenses, each in one transaction. A change that needs an existing item looks it
// up before it writes, so that a mistyped name does not create a store.

export const newId = ({ host }: Context): string => ulid(Math.max(1, host.now()), () => host.random());

export const checkedOwnName = (name: string): string => checkedName(name, 'the name of a schedule, frame or lens');

export function newFrame(name: string, members: readonly string[]): FrameValue {
  if (members.length === 0)
    throw problem('badValue', `The frame ${name} has no members`, 'Name at least one schedule or lens after it.');
  const repeated = members.find((member, at) => members.indexOf(member) !== at);
  if (repeated !== undefined)
    throw problem('badValue', `${quote(repeated)} is in the frame twice`, 'Name each member once.').about(repeated);
  return new FrameValue(checkedOwnName(name), members);
}

export function checkMember(view: Transaction, name: string): string {
  if (!isPlainName(name))
    throw problem('badValue', 'A series cannot be a member of a frame', 'Make a lens over it, and name that.');
  if (locateNamed(view, name).kind !== 'Frame') return name;
  throw storeProblem(
    'conflict',
    `${quote(name)} is a frame, so it cannot be a member of one`,
    'Name its members instead.',
  );
}

export function append(name: string, taus: Taus, context: Context): void {
  readStore(context, (view) => locateNamed(view, name, 'Schedule'));
  writeStore(context, {}, (change) => {
    change.append(locateNamed(change, name, 'Schedule').id, taus);
  });
}

export function addStoredInput(name: string, input: string, source: Value | undefined, context: Context): void {
  const changed = (view: Transaction): LensValue =>
    addInput(lensOf(locateNamed(view, name, 'Lens')), input, source, context);
  readStore(context, changed);
  writeStore(context, {}, (change) => {
    putLens(change, changed(change), context);
  });
}

/**
 * `create_lens`. With `replace`, the lens keeps its id, its description and the inputs that the new expression can use.
 */
export function createLens(name: string, expression: string, replaces: boolean, context: Context): void {
  const { names } = context.compileLens(expression);
  writeStore(context, {}, (change) => {
    const item = findNamed(change, name);
    const old = item?.kind === 'Lens' ? lensOf(item) : undefined;
    if (old?.expression === expression && !replaces) return;
    if (item && !(old && replaces)) throw nameTakenProblem(item, 'Lens');
    const usesAny = names.length === 0 || names.includes('value');
    const kept = [...(old?.bindings ?? [])].filter(([input]) => usesAny || names.includes(input));
    putLens(
      change,
      new LensValue(old?.id ?? newId(context), name, old?.description ?? '', expression).bind(kept),
      context,
    );
  });
}

export function saveNamed(value: Named, replaces: boolean, reason: string | undefined, context: Context): void {
  if (value instanceof FrameValue) {
    readStore(context, (view) => {
      for (const member of value.members) checkMember(view, member);
    });
  }
  writeStore(context, { reason }, (change) => {
    if (value instanceof ScheduleValue) saveSchedule(change, value, replaces, context);
    else if (value instanceof LensValue) saveLens(change, value, replaces, context);
    else saveFrame(change, value, replaces);
  });
}

function saveSchedule(change: Transaction, value: ScheduleValue, replaces: boolean, context: Context): void {
  const { name, schedule, saved } = value;
  const item = findNamed(change, name);
  if (item && item.kind !== 'Schedule') throw nameTakenProblem(item, 'Schedule');
  if (item && replaces) change.remove(item);
  const id = item && !replaces ? scheduleIdOf(item) : newId(context);
  change.put(keyOfName(name), 'Schedule', { id }, false);
  const [before = (): number => 0, { size }] = [saved.get(id), schedule];
  change.append(name, schedule.since(before()));
  let isUndone = false;
  change.onRollback(() => (isUndone = true));
  value.saved = new Map(saved).set(id, () => (isUndone ? before() : size));
}

function saveLens(change: Transaction, lens: LensValue, replaces: boolean, context: Context): void {
  const item = findNamed(change, lens.name);
  const old = item?.kind === 'Lens' ? lensOf(item) : undefined;
  if (item && !(old && (replaces || old.expression === lens.expression))) throw nameTakenProblem(item, 'Lens');
  const merged =
    old && !replaces && new LensValue(old.id, old.name, lens.description || old.description, old.expression);
  putLens(change, merged ? merged.bind(old.bindings).bind(lens.bindings) : lens, context);
}

function saveFrame(change: Transaction, { name, members }: FrameValue, replaces: boolean): void {
  const item = findNamed(change, name);
  const isSame = item?.kind === 'Frame' && (replaces || frameOf(item).members.join(':') === members.join(':'));
  if (item && !isSame) throw nameTakenProblem(item, 'Frame');
  for (const member of members) checkMember(change, member);
  change.put(keyOfName(name), 'Frame', { members }, false);
}

function putLens(
  change: Transaction,
  { id, name, description, expression, bindings }: LensValue,
  context: Context,
): void {
  const inputs = Array.from(bindings, ([input, source]) => {
    if (typeof source === 'string') return [input, source] as const;
    const hint = 'A saved lens stores no data. Save that first, and give its name as the source.';
    throw problem('wrongType', `The input ${input} of ${name} is ${describe(source)}, not a name`, hint);
  });
  const [old, document] = [findNamed(change, name), { id, description, expression, inputs } satisfies StoredLens];
  const changes: Json[] = [
    { kind: old ? 'E' : 'N', path: ['expression'], lhs: old && lensOf(old).expression, rhs: expression },
  ];
  change.put(keyOfName(name), 'Lens', document, false, old && lensOf(old).expression === expression ? [] : changes);
  refuseCycle(change, name, context);
}
