import { Calendar, DAY, DEFAULT_ATTRIBUTES, formatWall, RegularCalendar, Series, someOf, Zone } from '@odsl/model';
import { note, type Note } from '../grid.js';
import type { OptionFormatter } from '../options.js';
import { fileProblem, ImportOptionError } from '../problems.js';
import { gapNotes, inferCalendars } from './calendar.js';
import { markerNotes } from './markers.js';
import { periodStarts } from './period-ends.js';
import { seriesOf, snapped } from './placing.js';
import { checkOneColumn, type Plan } from './plan.js';
import { inOrder, type Points } from './points.js';
import { notesOf } from './reading-notes.js';
import { Reading } from './reading.js';
import { checkMeetings } from './repeats.js';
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

/** The points of one series, ready to be put on a calendar. */
interface Placed {
  readonly strand: Strand;
  readonly name: readonly string[];
  readonly points: Points;
  readonly holdsDates: boolean;
  /** The calendar that the user chose, or that is stored. */
  readonly given: Calendar | undefined;
  /** The number of rows that were left out. */
  readonly repeats: number;
  /** The first time as it was written, if the times have been moved to the start of their periods. */
  readonly firstEnd?: number | undefined;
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
  const all = strands.map(({ strand, name, stored = sibling }) => {
    const given = request.calendar ?? stored?.calendar;
    const holdsDates = given?.holdsDates ?? hasOnlyDates;
    if (!holdsDates && stored) checkStoredZone(strand, stored.zone);
    const ordered = { strand, name, given, holdsDates, ...orderedPoints(strand, holdsDates) };
    const placed = readingOf(strand).endsPeriods ? atPeriodStarts(ordered) : ordered;
    return plan.options.snap ? onCalendar(placed) : placed;
  });
  plans.forEach(checkOneColumn);

  const calendars = inferCalendars(
    all.map(({ points, holdsDates, given }) => ({ times: points.times, holdsDates, given })),
  );
  const series = all.map(({ strand, name, points }, at) => {
    const [calendar, zone] = [calendars[at] as Calendar, readingOf(strand).seriesZone];
    const attributes = {
      ...DEFAULT_ATTRIBUTES,
      zone: zone ?? calendar.zone ?? Zone.UTC,
      ...(zone && { chosen: ['zone'] }),
    };
    return { name, series: seriesOf(points, calendar, attributes) };
  });
  return { series, notes: [...notesOf(readings), ...seriesNotes(all, calendars, plan.spell)] };
}

const readingOf = ({ parts }: Strand): Reading => (parts[0] as Strand['parts'][number]).reading;

function* seriesNotes(all: readonly Placed[], calendars: readonly Calendar[], spell: OptionFormatter): Generator<Note> {
  const [{ strand, points, holdsDates, firstEnd }] = all as [Placed];
  const zone = (holdsDates ? undefined : readingOf(strand).seriesZone) ?? Zone.UTC;
  if (firstEnd !== undefined) {
    const [end, start] = [firstEnd, points.times[0] ?? 0].map((time) => formatWall(zone.toWall(time), !holdsDates));
    yield note(`Each time was moved to the start of its period, as ${end} was to ${start}.`);
  }
  const inferred = [...new Set(calendars.filter((_, at) => !all[at]?.given).map(({ code }) => code))];
  const subject = inferred.length > 1 ? `calendars ${someOf(inferred)} were` : `calendar ${inferred[0]} was`;
  if (inferred.length > 0) yield note(`The ${subject} inferred. ${spell('calendar')} chooses another.`);
  // Every column of a row has the same repeats, so only one is counted.
  yield* repeatNotes(all.reduce((sum, each) => sum + (each.strand.column === strand.column ? each.repeats : 0), 0));
  yield* all
    .flatMap((each, at) => gapNotes(each.points.times, calendars[at] as Calendar, each.name, spell))
    .slice(0, 1);
  yield* markerNotes(
    all.map((each) => each.points),
    spell,
  );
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

function atPeriodStarts(placed: Placed): Placed {
  const { points, holdsDates, given } = placed;
  const { plan, seriesZone = Zone.UTC } = readingOf(placed.strand);
  const calendar = given instanceof RegularCalendar ? given : undefined;
  // A few times may have gaps between them, so the calendar knows better. Weeks and months may lie on a daily one.
  const trustsCalendar =
    calendar &&
    plan.options.step === undefined &&
    points.times.length < 4 &&
    (!holdsDates || calendar.nominalLength > 2 * DAY);
  const times =
    (trustsCalendar ? undefined : periodStarts(points.times, holdsDates, seriesZone, plan.options.step)) ??
    (calendar && points.times.map((time) => calendar.timeAt(calendar.periodIndex(time - 1))));
  if (times) return { ...movedTo(placed, times), firstEnd: points.times[0] };
  const hint = `Give the length with ${plan.spell('step')}, or the ${plan.spell('calendar')}.`;
  throw fileProblem('ambiguous', plan.grid.name, 'Its times do not show one length for their periods', hint);
}

function onCalendar(placed: Placed): Placed {
  const { spell } = readingOf(placed.strand).plan;
  if (placed.given instanceof RegularCalendar) return movedTo(placed, snapped(placed.points.times, placed.given));
  throw new ImportOptionError(
    `${spell('snap')} needs a calendar with periods`,
    `Give one, as in ${spell('calendar', 'MONTHLY')}.`,
  );
}

/** Points that are moved may meet, and then become one. */
function movedTo(placed: Placed, times: Float64Array): Placed {
  const moved = { ...placed.points, times };
  const points = inOrder(moved, readingOf(placed.strand).plan.options.duplicates, (runs) => {
    checkMeetings(moved, runs, placed.holdsDates ? 'dates' : 'instants');
  });
  return { ...placed, points, repeats: placed.repeats + times.length - points.times.length };
}
