import { OdslError } from '@odsl/model';
import { STATEMENT_WORDS, wordsOfStatements } from '@odsl/syntax';
import { FUNCTIONS } from '../library/functions.js';
import { methodNames, propertyNames, readProperty } from '../library/members.js';
import { SERVICES, type Service } from '../library/services/services.js';
import { readStore } from '../persistence/items.js';
import type { Value } from '../values/value.js';
import type { Session } from './session.js';

export interface Completions {
  /** The partial word at the end of the line. Every word in `words` starts with it. */
  readonly typed: string;
  readonly words: string[];
}

/** The commands that can take the name of a stored item. `create_lens` is included, since it can replace a lens. */
const TAKE_STORED_NAMES = wordsOfStatements(
  ({ names = {}, store }) => Object.values(names).includes('stored') || store === 'changes lenses',
);

export function completionsOf(line: string, session: Session): Completions {
  const [, service, id] = /\$\{(\w+):["']([^"']*)$/.exec(line) ?? [];
  const typed = id ?? /#?[\p{L}\d_]*$/u.exec(line.slice(-200))?.[0] ?? '';
  try {
    const all = service
      ? storedIds(SERVICES.get(service)?.holds, session)
      : wordsAfter(line.slice(0, line.length - typed.length), session);
    return { typed, words: [...new Set(all)].filter((word) => word.startsWith(typed)).sort() };
  } catch (error) {
    if (error instanceof OdslError) return { typed, words: [] };
    throw error;
  }
}

function storedIds(holds: Service['holds'], session: Session): string[] {
  return holds ? readStore(session, (view) => view.catalogue.ids(holds)) : [];
}

function wordsAfter(before: string, session: Session): string[] {
  if (before.endsWith('${')) return [...SERVICES.keys()];
  if (before.endsWith('.')) {
    const [root = '', ...path] = /[#\p{L}\d_.]*$/u.exec(before.slice(-200, -1))?.[0].split('.') ?? [];
    const start = session.global(root);
    if (start === undefined) return [];
    const owner = path.reduce<Value>((value, name) => readProperty(value, name, session), start);
    return [...propertyNames(owner), ...methodNames(owner)];
  }
  const variables = [...session.globalSlots.keys()].filter((name) => session.global(name) !== undefined);
  if (TAKE_STORED_NAMES.includes(/^\s*(\w+)\s/.exec(before)?.[1] ?? '') && !before.includes('('))
    return [...storedIds('tau', session), ...variables, 'as_of'];
  return [
    ...variables,
    ...session.functionNames(),
    ...FUNCTIONS.keys(),
    ...(before.trim() === '' ? STATEMENT_WORDS : []),
  ];
}
