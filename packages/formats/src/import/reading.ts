import { DAY, Zone } from '@odsl/model';
import { cellText } from '../cells.js';
import { fileProblem, ImportOptionError } from '../problems.js';
import { mostly, textsOf } from './columns.js';
import { closingMidnights } from './period-ends.js';
import { placePeriods, type Numbering } from './periods.js';
import { resolveTimes } from './placing.js';
import type { Plan } from './plan.js';
import { Group, Rows } from './series-rows.js';
import { indexesOf, zoneOfHeader } from './time-columns.js';
import { ZONE_WORD } from './unused-columns.js';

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
  readonly numbering: Numbering | undefined;
  private readonly cached = new Map<Group, { readonly holdsDates: boolean; readonly times: Float64Array }>();
  hasReadInstants = false;
  hasClosingMidnights = false;
  /** A wall time that the clocks repeat, and that some series has only once. */
  loneRepeat: number | undefined;

  constructor(readonly plan: Plan) {
    const named = zoneOfHeader(plan.layout, plan.time);
    this.rows = Rows.read(plan);
    this.groups = this.rows.groups();
    this.zone = named ?? plan.zone;
    this.seriesZone = plan.zone ?? (named === Zone.UTC ? undefined : named);
    this.numbering = this.rows.hasPeriods ? placePeriods(this.rows, this.groups, this.zone) : undefined;
    if (plan.options.step !== undefined && !this.numbering && plan.options.timeIs !== 'end')
      throw new ImportOptionError(
        `${plan.spell('step')} needs numbered periods, or ${plan.spell('timeIs', 'end')}`,
        `Name their column with ${plan.spell('period')}, or leave it out.`,
      );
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
    const times = resolveTimes(group, holdsDates, this.zone, this.seriesZone, (wall) => (this.loneRepeat ??= wall));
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
}
