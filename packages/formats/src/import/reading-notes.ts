import { DAY, dayOf, formatWall, quote } from '@odsl/model';
import { note, warning, type Note } from '../grid.js';
import { nameOf, namesOf, originOf, textsOf } from './columns.js';
import { seemsToEndPeriods } from './period-ends.js';
import { runsAcross } from './plan.js';
import { Reading } from './reading.js';
import { mergeNotes } from './source.js';
import { holdsDates, indexesOf, isStampName } from './time-columns.js';
import { variationWarning } from './unused-columns.js';

/** What was chosen or passed over in all the tables. It is complete once their times have been asked for. */
export function notesOf(readings: readonly Reading[]): Note[] {
  const [first] = readings as [Reading];
  const files = readings.map((reading) => ({
    name: reading.plan.grid.name,
    notes: [
      ...columnNotes(reading),
      ...reading.rows.notes(),
      ...(reading.numbering?.notes ?? []),
      ...clockNotes(reading),
      ...centuryNotes(reading),
    ],
  }));
  const [variation] = readings.flatMap(({ rows }) => first.rows.unused.differenceFrom(rows.unused) ?? []);
  return [...mergeNotes(files), ...(variation ? [variationWarning(variation, first.plan.spell)] : [])];
}

function* columnNotes({ plan, rows }: Reading): Generator<Note> {
  const { grid, layout, time, options, values, spell } = plan;
  const used = [...indexesOf(time), ...plan.keys, plan.tenor, ...plan.extras];
  const isRival = (_: string, index: number): boolean =>
    !used.includes(index) && originOf(grid, index) !== 'document' && holdsDates(layout, index);
  if (time.date !== undefined && typeof options.date === 'string')
    yield note(`The date of all rows is ${formatWall(time.date)}.`);
  if (time.dates.length > 0 && indexesOf(time).length > 1 && !layout.isMelted)
    yield note(`The times are made of ${namesOf(layout, indexesOf(time))}.`);
  if (time.dates.length > 0 && options.time === undefined && layout.names.some(isRival)) {
    const name = namesOf(layout, time.dates);
    yield (isStampName(name) ? warning : note)(
      `The times are those of ${name}. ${spell('time')} chooses another column.`,
    );
  }
  if (time.format !== undefined && options.dateFormat === undefined)
    yield note(`The times were read as ${spell('dateFormat', time.format)}.`);
  if (!layout.isMelted && runsAcross(layout, values))
    yield warning(`The columns look like periods across the top. ${spell('periodsAcross')} makes one series of them.`);
  for (const { others, isNumeric, index } of rows.values)
    if (!isNumeric && others.size > 0) yield note(`${nameOf(layout, index)} does not hold numbers.`);
}

const ZONE_IN_HEADER = /\b([CEW]ES?T|MES?Z|BST|[ECMP][SDP]T|AES?T|local|(GMT|UTC) ?[-+])/i;

function* clockNotes({
  plan,
  rows,
  zone,
  lacksZone,
  numbering,
  hasReadInstants,
  hasClosingMidnights,
  loneRepeat,
}: Reading): Generator<Note> {
  const { layout, time, options, spell } = plan;
  if (!hasReadInstants) return;
  const header = namesOf(layout, indexesOf(time));
  const objection = ZONE_IN_HEADER.test(header.replaceAll('_', ' ')) ? `, though their header is ${quote(header)}` : '';
  if (lacksZone)
    yield warning(`Times with no offset were read as UTC${objection}. ${spell('timezone')} names another zone.`);
  if (rows.hasLocalTimes && zone !== plan.zone)
    yield note(`The times were read in ${zone?.name}, which their header names.`);
  if (loneRepeat !== undefined)
    yield warning(
      `The clocks show ${formatWall(loneRepeat, true)} twice, and the rows only once. It was read as the first.`,
    );
  if (hasClosingMidnights) yield note('A 00:00 that closes the rows of its date was read as 24:00.');
  if (options.timeIs === undefined && numbering?.first !== 1 && (hasClosingMidnights || seemsToEndPeriods(plan)))
    yield warning(
      `The times seem to end their periods, and were read as starts. ${spell('timeIs', 'end')} moves them.`,
    );
}

/** A pattern reads two digits as a year from 2000. Without one they reach to 2068, so only a far date is in doubt. */
function* centuryNotes({ plan: { layout, time, now }, rows }: Reading): Generator<Note> {
  const texts = time.dates.flatMap((index) => textsOf(layout, index));
  const hasShortYears =
    time.format === undefined
      ? texts.length > 0 && !texts.some((text) => /\d{4}/.test(text))
      : /(?<!y)yy(?!y)/.test(time.format);
  if (!hasShortYears) return;
  const latest = rows.walls.values.reduce((most, wall) => (wall > most ? wall : most), -Infinity);
  if (latest > now + (time.format === undefined ? 3650 : 2) * DAY)
    yield warning(
      `Its years have two digits, and reach to ${formatWall(dayOf(latest) * DAY)}, in the future. If they are in the last century, write them with four.`,
    );
}
