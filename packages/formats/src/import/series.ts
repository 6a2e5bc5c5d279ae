import { Calendar, DEFAULT_ATTRIBUTES, formatWall, RegularCalendar, Series, someOf, Zone } from '@odsl/model';
import { note, type Note } from '../grid.js';
import { fileProblem, ImportOptionError } from '../problems.js';
import { gapNotes, inferCalendars } from './calendar.js';
import { markerNotes } from './markers.js';
import { periodStarts } from './period-ends.js';
import { seriesOf, snapped } from './placing.js';
import { checkOneColumn, type Plan } from './plan.js';
import { inOrder, type Points } from './points.js';
import { notesOf, Reading } from './reading.js';
import { checkRepeats } from './repeats.js';
import { orderedPoints, partsOfName, repeatNotes, strandsOf, type Strand } from './strands.js';

export interface SeriesRequest {
  /** The calendar that the user chose. */
  readonly calendar: Calendar | undefined;
  /** The calendar and the zone of the series that is stored under a name, if there is one. */
  stored(name: readonly string[]): { readonly calendar: Calendar; readonly zone: Zone } | undefined;
}

export interface ImportedSeries {
  /** Each name is a series' keys and its column, as far as they tell it from the others. */
  readonly series: readonly { readonly name: readonly string[]; readonly series: Series }[];
  readonly notes: readonly Note[];
}

/** Reads tables as series. Only the imported columns are kept in memory. */
export function importSeries(plans: readonly Plan[], request: SeriesRequest): ImportedSeries {
  const [plan] = plans as [Plan];
  const readings = plans.map((each) => new Reading(each));
  const hasOnlyDates = readings.every((reading) => reading.hasOnlyDates);
  const strands = strandsOf(readings).map((strand) => {
    const name = partsOfName(strand.key, strand.column);
    return { strand, name, stored: request.stored(name) };
  });
  // A new column of a table joins those of its columns that are stored.
  const sibling = plan.keys.length === 0 ? strands.find(({ stored }) => stored)?.stored : undefined;
  const notes: Note[] = [];
  const placed = strands.map(({ strand, name, stored = sibling }) => {
    const given = request.calendar ?? stored?.calendar;
    const holdsDates = given?.holdsDates ?? hasOnlyDates;
    if (!holdsDates && stored) checkStoredZone(strand, stored.zone);
    const { points, repeats } = orderedPoints(strand, holdsDates);
    const starts = strand.parts[0]?.reading.endsPeriods
      ? atPeriodStarts(points, strand, holdsDates, given, notes)
      : points;
    return {
      strand,
      name,
      given,
      holdsDates,
      repeats,
      points: plan.options.snap ? onCalendar(starts, given, plan) : starts,
    };
  });
  plans.forEach(checkOneColumn);

  const calendars = inferCalendars(
    placed.map(({ points, holdsDates, given }) => ({ times: points.times, holdsDates, given })),
  );
  const series = placed.map(({ strand, name, points }, at) => {
    const [calendar, zone] = [calendars[at] as Calendar, strand.parts[0]?.reading.seriesZone];
    const attributes = {
      ...DEFAULT_ATTRIBUTES,
      zone: zone ?? calendar.zone ?? Zone.UTC,
      ...(zone && { chosen: ['zone'] }),
    };
    return { name, series: seriesOf(points, calendar, attributes) };
  });
  const inferred = [...new Set(calendars.filter((_, at) => !placed[at]?.given).map(({ code }) => code))];
  const several = inferred.length > 1;
  return {
    series,
    notes: [
      ...notesOf(readings),
      ...notes.slice(0, 1),
      ...(inferred.length > 0
        ? [
            note(
              `The calendar${several ? 's' : ''} ${someOf(inferred)} ${several ? 'were' : 'was'} inferred. ${plan.spell('calendar')} chooses another.`,
            ),
          ]
        : []),
      ...repeatNotes(
        placed.reduce(
          (sum, { strand, repeats }) => sum + (strand.column === placed[0]?.strand.column ? repeats : 0),
          0,
        ),
      ),
      ...placed
        .flatMap(({ points, name }, at) => gapNotes(points.times, calendars[at] as Calendar, name, plan.spell))
        .slice(0, 1),
      ...markerNotes(
        placed.map(({ points }) => points),
        plan.spell,
      ),
    ],
  };
}

function checkStoredZone({ parts }: Strand, zone: Zone): void {
  const plan = parts.find(({ reading }) => reading.lacksZone)?.reading.plan;
  if (!plan || zone === Zone.UTC) return;
  const hint = `Give ${plan.spell('timezone', zone.name)} or ${plan.spell('timezone', 'UTC')}.`;
  throw fileProblem(
    'ambiguous',
    plan.grid.name,
    `Its times have no offset, and the stored series is in ${zone.name}`,
    hint,
  );
}

function atPeriodStarts(
  points: Points,
  { parts }: Strand,
  holdsDates: boolean,
  calendar: Calendar | undefined,
  notes: Note[],
): Points {
  const [{ reading }] = parts as [Strand['parts'][number]];
  const [{ options, grid, spell }, zone] = [reading.plan, reading.seriesZone ?? Zone.UTC];
  const times =
    periodStarts(points.times, holdsDates, zone, options.step) ??
    (calendar instanceof RegularCalendar
      ? points.times.map((time) => calendar.timeAt(calendar.periodIndex(time - 1)))
      : undefined);
  if (!times)
    throw fileProblem(
      'ambiguous',
      grid.name,
      'Its times do not show one length for their periods',
      `Give the length with ${spell('step')}, or the ${spell('calendar')}.`,
    );
  const [end, start] = [points.times, times].map(([time = 0]) =>
    formatWall(holdsDates ? time : zone.toWall(time), !holdsDates),
  );
  notes.push(note(`Each time was moved to the start of its period, as ${end} was to ${start}.`));
  return oneForEachTime({ ...points, times }, holdsDates, reading.plan);
}

function onCalendar(points: Points, calendar: Calendar | undefined, plan: Plan): Points {
  if (!(calendar instanceof RegularCalendar))
    throw new ImportOptionError(
      `${plan.spell('snap')} needs a calendar with periods`,
      `Give one, as in ${plan.spell('calendar', 'MONTHLY')}.`,
    );
  return oneForEachTime({ ...points, times: snapped(points.times, calendar) }, calendar.holdsDates, plan);
}

/** Points that have been moved may have met. */
const oneForEachTime = (points: Points, holdsDates: boolean, { options }: Plan): Points =>
  inOrder(points, options.duplicates, (runs) => {
    checkRepeats(points, runs, holdsDates ? 'dates' : 'instants', true);
  });
