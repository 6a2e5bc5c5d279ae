import type { StoredEvent } from '@odsl/store';
import type { Conflict, Contents } from './contents.js';

/** The parts of a list of events are its events, by their identities. */
export const EVENTS: Contents<readonly StoredEvent[]> = {
  differences: (view, from, to) => {
    if (from.item.id !== to.item.id) return undefined;
    const { removed, added } = view.events(to).differences(from.revision, to.revision);
    return new Map([
      ...added.map(({ identity }) => [identity, undefined] as const),
      ...removed.map(({ identity, document }) => [identity, document] as const),
    ]);
  },

  isIn: (view, given, revision, replaces) => {
    const stored = new Set(
      view
        .events(revision)
        .read('start')
        .map((document) => JSON.stringify(document)),
    );
    return (
      (!replaces || stored.size === given.length) && given.every(({ document }) => stored.has(JSON.stringify(document)))
    );
  },

  rebase: (events, { view, head, stale, replaces, wasRead }) => {
    const given = new Map(events.map((event) => [event.identity, event]));
    const conflicts: Conflict[] = [];
    for (const [part, known] of stale) {
      const identity = part as string;
      const ours = given.get(identity);
      if (!ours && !replaces) continue;
      if (!wasRead || (ours && JSON.stringify(ours.document)) !== known) {
        conflicts.push({ part, name: `the event ${identity}` });
        continue;
      }
      const theirs = view.events(head).named(identity);
      if (theirs) given.set(identity, theirs);
      else given.delete(identity);
    }
    return { given: [...given.values()], conflicts };
  },
};
