import { DAILY, DAY, IntradayCalendar, MonthlyCalendar, WEEKLY, type Calendar, type Duration } from '@odsl/model';
import type { Members, PropertyDeclaration } from '../../declarations/declaration.js';

function field(name: 'days' | 'hours' | 'minutes' | 'seconds', output: string): PropertyDeclaration<Duration> {
  return {
    name,
    type: 'Number',
    summary: `The ${name} that it was written with.`,
    example: [`print 2W60h30m15s.${name}`, output],
    get: ({ fields }) => fields[name],
  };
}

function calendarOf(duration: Duration): Calendar {
  const code = duration.toString();
  if (duration.nanos === 0n) return new MonthlyCalendar({ code, name: `Every ${code}` }, duration.totalMonths);
  const period = IntradayCalendar.periodOf(duration);
  return period === DAY ? DAILY : period === 7 * DAY ? WEEKLY : new IntradayCalendar({ period });
}

export const DURATION: Members<'Duration'> = {
  kind: 'Duration',
  summary:
    'A length of time. The difference of two dates is in days and less; its `years` and `months` tell how many ' +
    'whole ones it spans. Dividing by another duration, as in `span / 1h`, gives a total.',
  properties: [
    {
      name: 'years',
      type: 'Number',
      summary: 'The years that it was written with, or that it spans.',
      example: ['print (Date("2024-06-30") - Date("2000-07-01")).years', '23'],
      get: ({ fields, spannedMonths }) =>
        spannedMonths === undefined ? fields.years : Math.trunc(spannedMonths / 12) + 0,
    },
    {
      name: 'months',
      type: 'Number',
      summary: 'The months that it was written with, or that it spans.',
      example: ['print 1Y2M.months', '2'],
      get: ({ fields, spannedMonths }) => spannedMonths ?? fields.months,
    },
    field('days', '14'),
    field('hours', '60'),
    field('minutes', '30'),
    field('seconds', '15'),
    {
      name: 'durationCalendar',
      type: 'Calendar',
      summary: 'The calendar that steps by it.',
      example: ['print 30m.durationCalendar', 'HALFHOURLY'],
      get: calendarOf,
    },
  ],
  methods: [],
};
