import { DAY, dayOf, formatWall, listed, quote, Zone } from '@odsl/model';
import { cellText } from '../cells.js';
import { note, warning, type Note } from '../grid.js';
import { fileProblem } from '../problems.js';
import { mostly, nameOf, originOf, textsOf } from './columns.js';
import { closingMidnights, seemsToEndPeriods } from './period-ends.js';
import { placePeriods, type Numbering } from './periods.js';
import { resolveTimes } from './placing.js';
import { runsAcross, type Plan } from './plan.js';
import { Group, Rows } from './series-rows.js';
import { mergeNotes } from './source.js';
import { holdsDates, indexesOf, isStampName, zoneOfHeader } from './time-columns.js';
import { variationWarning, ZONE_WORD } from './unused-columns.js';

const ZONES_BY_WORD: readonly (readonly [RegExp, string])[] = [
  [/^E[SD]T/, 'America/New_York'],
  [/^C[SD]T/, 'America/Chicago'],
  [/^M[SD]T/, 'America/Denver'],
  [/^P/, 'America/Los_Angeles'],
  [/^BST/, 'Europe/London'],
  [/^W/, 'Europe/Lisbon'],
  [/^EE/, 'Europe/Helsinki'],
];

/** One table once its rows have been read, with what has become known about its times. */
export class Reading {
  readonly rows: Rows;
  readonly groups: readonly Group[];
  /** The zone of the times that have no offset, and that of the series, if either is known. */
  readonly zone: Zone | undefined;
  readonly seriesZone: Zone | undefined;
  private readonly numbering: Numbering | undefined;
  private readonly cached = new Map<Group, { readonly holdsDates: boolean; readonly times: Float64Array }>();
  private hasReadInstants = false;
  private hasClosingMidnights = false;

  constructor(readonly plan: Plan) {
    const named = zoneOfHeader(plan.layout, plan.time);
    this.rows = Rows.read(plan);
    this.groups = this.rows.groups();
    this.zone = named ?? plan.zone;
    this.seriesZone = plan.zone ?? (named === Zone.UTC ? undefined : named);
    this.numbering = this.rows.hasPeriods ? placePeriods(this.rows, this.groups, this.zone) : undefined;
    for (const { walls } of this.numbering ? [] : this.groups)
      for (const at of closingMidnights(walls)) {
        this.hasClosingMidnights = true;
        (walls[at] as number) += DAY;
      }
  }

  /** Whether no row has a time of day. */
  get hasOnlyDates(): boolean {
    const { walls, offsets, hasPeriods } = this.rows;
    return !hasPeriods && !(this.plan.zone && offsets) && walls.values.every((wall) => wall % DAY === 0);
  }

  /** Whether times of day were taken as UTC for want of a zone. */
  get lacksZone(): boolean {
    return this.rows.hasLocalTimes && !this.zone;
  }

  /** Whether its times have to be moved to the start of their periods. Numbers from 1 and ranges give the start already. */
  get endsPeriods(): boolean {
    const { options, layout, time } = this.plan;
    const isRange = (text: string): boolean => /:\d\d\s+[-–]\s+\d.*:|^[\d:]{1,5}\s*[-–]\s*[\d:]{1,5}\s?h?$/i.test(text);
    return (
      options.timeIs === 'end' &&
      this.numbering?.first !== 1 &&
      !indexesOf(time).some((index) => mostly(textsOf(layout, index), isRange))
    );
  }

  timesOf(group: Group, holdsDates: boolean): Float64Array {
    const known = this.cached.get(group);
    if (known?.holdsDates === holdsDates) return known.times;
    if (!holdsDates && !this.hasReadInstants) this.checkZoneColumn();
    this.hasReadInstants ||= !holdsDates;
    const times = resolveTimes(group, holdsDates, this.zone, this.seriesZone);
    this.cached.set(group, { holdsDates, times });
    return times;
  }

  /** A column that holds only abbreviations such as `CET` must agree with the zone. */
  private checkZoneColumn(): void {
    const [{ layout, grid, spell }, { zone }] = [this.plan, this];
    const columns = layout.names.map((_, index) =>
      layout.sample.flatMap(({ cells, kinds }) => (kinds.includes('date') ? cellText(cells[index]) : [])),
    );
    const [word] = columns.find((texts) => texts.length > 0 && texts.every((text) => ZONE_WORD.test(text))) ?? [];
    if (
      word === undefined ||
      !this.rows.hasLocalTimes ||
      (word === 'UTC' ? !zone || zone === Zone.UTC : zone || word === 'GMT')
    )
      return;
    const hint = zone
      ? `Leave out ${spell('timezone')}.`
      : `Name the zone, as in ${spell('timezone', ZONES_BY_WORD.find(([form]) => form.test(word))?.[1] ?? 'Europe/Berlin')}.`;
    throw fileProblem('ambiguous', grid.name, `A column says that its times are in ${word}`, hint);
  }

  /** They are complete once the times have been asked for. */
  notes(): Note[] {
    const { layout, time, options, values, spell } = this.plan;
    const namesOf = (indexes: readonly number[]): string =>
      listed(
        indexes.map((index) => nameOf(layout, index)),
        'and',
      );
    const used = [...indexesOf(time), ...this.plan.keys, this.plan.tenor, ...this.plan.extras];
    const hasRivals =
      options.time === undefined &&
      layout.names.some(
        (_, index) =>
          !used.includes(index) && originOf(this.plan.grid, index) !== 'document' && holdsDates(layout, index),
      );
    const notes: (readonly [applies: boolean, note: Note])[] = [
      [
        time.date !== undefined && typeof options.date === 'string',
        note(`The date of all rows is ${formatWall(time.date ?? 0)}.`),
      ],
      [
        time.dates.length > 0 && indexesOf(time).length > 1 && !layout.isMelted,
        note(`The times are made of ${namesOf(indexesOf(time))}.`),
      ],
      [
        hasRivals && time.dates.length > 0,
        (isStampName(namesOf(time.dates)) ? warning : note)(
          `The times are those of ${namesOf(time.dates)}. ${spell('time')} chooses another column.`,
        ),
      ],
      [
        time.format !== undefined && options.dateFormat === undefined,
        note(`The times were read as ${spell('dateFormat', time.format)}.`),
      ],
      [
        !layout.isMelted && runsAcross(layout, values),
        warning(`The columns look like periods across the top. ${spell('periodsAcross')} makes one series of them.`),
      ],
      ...this.rows.values.map(
        ({ others, isNumeric, index }) =>
          [!isNumeric && others.size > 0, note(`${nameOf(layout, index)} does not hold numbers.`)] as const,
      ),
    ];
    return [
      ...notes.flatMap(([applies, each]) => (applies ? each : [])),
      ...this.rows.notes(),
      ...(this.numbering?.notes ?? []),
      ...this.clockNotes(),
      ...this.centuryNotes(),
    ];
  }

  private clockNotes(): Note[] {
    const { layout, time, options, spell, zone } = this.plan;
    if (!this.hasReadInstants) return [];
    const header = indexesOf(time)
      .map((index) => layout.names[index])
      .join(' ');
    const mayEnd = this.hasClosingMidnights || seemsToEndPeriods(this.plan);
    const namesZone = /\b([CEW]ES?T|MES?Z|BST|[ECMP][SDP]T|AES?T|local|(GMT|UTC) ?[-+])/i.test(
      header.replaceAll('_', ' '),
    );
    return [
      ...(this.lacksZone
        ? [
            warning(
              `Times with no offset were read as UTC${namesZone ? `, though their header is ${quote(header)}` : ''}. ${spell('timezone')} names another zone.`,
            ),
          ]
        : []),
      ...(this.rows.hasLocalTimes && this.zone !== zone
        ? [note(`The times were read in ${this.zone?.name}, which their header names.`)]
        : []),
      ...(this.hasClosingMidnights ? [note('A 00:00 that closes the rows of its date was read as 24:00.')] : []),
      ...(mayEnd && options.timeIs === undefined && this.numbering?.first !== 1
        ? [
            warning(
              `The times seem to end their periods, and were read as starts. ${spell('timeIs', 'end')} moves them.`,
            ),
          ]
        : []),
    ];
  }

  private centuryNotes(): Note[] {
    const { layout, time, now } = this.plan;
    const hasShortYears =
      time.format === undefined
        ? !layout.isMelted &&
          time.dates.length > 0 &&
          !time.dates.some((index) => textsOf(layout, index).some((text) => /\d{4}/.test(text)))
        : /(?<!y)yy(?!y)/.test(time.format);
    const latest = hasShortYears
      ? this.rows.walls.values.reduce((most, wall) => (wall > most ? wall : most), -Infinity)
      : now;
    const isFar = latest > now + (time.format === undefined ? 10 * 365 * DAY : 2 * DAY);
    return isFar
      ? [
          warning(
            `Its years have two digits, and were read as reaching to ${formatWall(dayOf(latest) * DAY)}, in the future. If they are in the last century, write them with four.`,
          ),
        ]
      : [];
  }
}

/** The notes of all the tables, and a warning if a column tells one table from another. */
export function notesOf(readings: readonly Reading[]): Note[] {
  const [first] = readings as [Reading];
  const [variation] = readings.flatMap(({ rows }) => first.rows.unused.differenceFrom(rows.unused) ?? []);
  return [
    ...mergeNotes(readings.map((reading) => ({ name: reading.plan.grid.name, notes: reading.notes() }))),
    ...(variation ? [variationWarning(variation, first.plan.spell)] : []),
  ];
}
