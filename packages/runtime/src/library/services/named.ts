import { Schedule, type Taus } from '@odsl/model';
import type { Revision, Transaction } from '@odsl/store';
import { nanosOf } from '../../persistence/by-id.js';
import { readStore } from '../../persistence/items.js';
import { frameOf, lensOf, locateNamed, scheduleIdOf } from '../../persistence/lenses/names.js';
import { problem } from '../../problems.js';
import { ScheduleValue } from '../../values/schedule.js';
import { TEMP } from '../functions/schedules.js';
import { idOf } from './saved.js';
import type { Request, Service } from './services.js';

function tausOf(view: Transaction, item: Revision, { selector, range }: Request): Taus {
  if (selector && (selector === 'all' || !('asOf' in selector))) {
    throw problem(
      'badValue',
      'A schedule has no versions or tags',
      'Give a Date, to read what had been recorded by then.',
    );
  }
  if (range && 'last' in range)
    throw problem('badValue', 'A schedule is read by times, not by a count', 'Use from, between or within.');
  return view.schedule(item, selector?.asOf).taus(...nanosOf(range));
}

export const NAMED_SERVICES: readonly Service[] = [
  {
    name: 'schedule',
    isExtension: true,
    gives: 'Schedule',
    holds: 'tau',
    summary:
      'A copy of a stored schedule. A range keeps the Taus that overlap it, and a `Date` as the version those recorded by then.',
    example: [`${TEMP}print \${schedule:"temp"}.size`, '2'],
    takes: ['selector', 'range'],
    read: (request, context) =>
      readStore(context, (view) => {
        const item = locateNamed(view, idOf(request, 'schedule'), 'Schedule');
        const taus = tausOf(view, item, request);
        const value = new ScheduleValue(item.id, request.range ? Schedule.ofSome(taus) : new Schedule(taus));
        let stored = value.schedule.size;
        if (!request.range) view.onUndoneAppend(item, (size) => (stored = Math.min(stored, size)));
        value.saved = new Map([[scheduleIdOf(item), (): number => stored]]);
        return value;
      }),
  },
  {
    name: 'lens',
    isExtension: true,
    gives: 'Lens',
    holds: 'tau',
    summary: 'A stored lens.',
    example: ['create_lens half \'x / 2\'\nprint ${lens:"half"}.expression', 'x / 2'],
    read: (request, context) => readStore(context, (view) => lensOf(locateNamed(view, idOf(request, 'lens'), 'Lens'))),
  },
  {
    name: 'frame',
    isExtension: true,
    gives: 'Frame',
    holds: 'tau',
    summary: 'A stored frame.',
    example: [`${TEMP}create_frame sensors temp\nprint \${frame:"sensors"}.members[0]`, 'temp'],
    read: (request, context) =>
      readStore(context, (view) => frameOf(locateNamed(view, idOf(request, 'frame'), 'Frame'))),
  },
];
