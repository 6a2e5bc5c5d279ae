import { RegularCalendar, type Calendar } from '../calendars/calendar.js';
import { round, type Rounding } from '../numbers/rounding.js';
import { MODEL_PROBLEMS, OdslError } from '../problems.js';
import { formatWall } from '../time/format.js';
import type { Period } from '../time/period.js';
import { Zone } from '../time/zone.js';
import {
  checkDataType,
  DEFAULT_ATTRIBUTES,
  describeScalar,
  type Check,
  type Scalar,
  type SeriesAttributes,
} from './attributes.js';
import { emptyAxis, type Axis } from './axis.js';
import { CodedColumn } from './coded-column.js';
import { Column } from './column.js';
import { Status, StatusState } from './status.js';

const VALID = StatusState.parse('Valid');
const FAILED = StatusState.parse('Failed');

const applyChecks = (status: Status, value: Scalar, checks: readonly Check[]): Status =>
  checks.length === 0 ? status : status.with(checks.every((check) => check.passes(value)) ? VALID : FAILED);

/**
 * Observations along an axis, held as columns. Numbers are in one column, which has NaN for any other value. The
 * columns for other values and for statuses are created on first use. A method that throws leaves the series as it was.
 */
export class Series {
  /** A mask holds true and false as 1 and 0 in the column of numbers, so it is as quick as any series of numbers. */
  readonly isMask: boolean;

  constructor(
    readonly axis: Axis,
    private numberColumn: Column,
    public attributes: SeriesAttributes,
    private others?: CodedColumn<string | boolean>,
    private statuses?: CodedColumn<Status>,
  ) {
    this.isMask = attributes.dataType === 'mask';
  }

  static empty(calendar: Calendar, attributes: Partial<SeriesAttributes> = {}): Series {
    const all = { ...DEFAULT_ATTRIBUTES, zone: calendar.zone ?? Zone.UTC, ...attributes };
    return new Series(emptyAxis(calendar), Column.blank(0), all);
  }

  /** The zone in which the series' months begin: the zone that it was given, or else its calendar's. */
  get clock(): Zone {
    return this.attributes.zone === Zone.UTC ? (this.calendar.zone ?? Zone.UTC) : this.attributes.zone;
  }

  get calendar(): Calendar {
    return this.axis.calendar;
  }

  get length(): number {
    return this.numberColumn.length;
  }

  /** Whether the series has only the column of numbers, with no statuses or other values. */
  get isBare(): boolean {
    return !this.others && !this.statuses;
  }

  valueAt(position: number): Scalar {
    const number = this.numberColumn.at(position);
    if (this.isMask) return Number.isNaN(number) ? number : number === 1;
    return this.others?.at(position) ?? number;
  }

  statusAt(position: number): Status {
    return this.statuses?.at(position) ?? Status.NONE;
  }

  /** Whether it is a mask, or another series that holds booleans and no other values. */
  get holdsBooleans(): boolean {
    if (this.isMask || this.attributes.dataType === 'boolean') return true;
    const { others } = this;
    if (!others || others.firstFilled() < 0) return false;
    return this.numberColumn.view().every((number, at) => Number.isNaN(number) && typeof others.at(at) !== 'string');
  }

  /** Whether every value is in the column of numbers. */
  get isNumeric(): boolean {
    return (this.others?.firstFilled() ?? -1) < 0;
  }

  /**
   * A read-only view of the values, for a calculation. In a series of booleans, true is 1 and false is 0. Throws if any
   * other series holds anything but numbers.
   */
  numbers(): Float64Array {
    const other = this.others?.firstFilled() ?? -1;
    if (other < 0) return this.numberColumn.view();
    if (this.holdsBooleans) return this.numberColumn.view().map((_, at) => Number(this.valueAt(at)));
    const found = `${describeScalar(this.valueAt(other))} at ${formatWall(this.axis.timeAt(other))}`;
    const hint = 'Only a series of numbers can be calculated with.';
    throw new OdslError(MODEL_PROBLEMS.wrongDataType, `The series holds ${found}`, hint);
  }

  /** A read-only view of the column of numbers, with NaN in place of any other value. */
  rawNumbers(): Float64Array {
    return this.numberColumn.view();
  }

  /** A series of other numbers at the same times. It takes ownership of the array. */
  withNumbers(numbers: Float64Array, attributes: SeriesAttributes): Series {
    return new Series(this.axis.slice(0, this.length), Column.of(numbers), attributes);
  }

  /** Like `withNumbers`, but each observation keeps its status. */
  withStatuses(numbers: Float64Array, attributes: SeriesAttributes): Series {
    const statuses = this.statuses?.rearranged((codes) => codes.slice());
    return new Series(this.axis.slice(0, this.length), Column.of(numbers), attributes, undefined, statuses);
  }

  /** The same observations, with 1 and 0 in place of a mask's true and false. */
  unmasked(): Series {
    if (!this.isMask) return this;
    const { axis, numberColumn, statuses } = this.copy();
    return new Series(axis, numberColumn, { ...this.attributes, dataType: 'any' }, undefined, statuses);
  }

  /** The array behind the numbers, unless it has ever been shared with another series. */
  get unsharedMemory(): Float64Array | undefined {
    return this.numberColumn.unsharedMemory;
  }

  /**
   * The attributes for a result on another axis. Dates that become instants lie at midnight UTC, so the zone becomes
   * UTC: another zone could show them on the wrong day.
   */
  attributesOn({ calendar }: Axis): SeriesAttributes {
    const losesDates = this.calendar.holdsDates && !(calendar instanceof RegularCalendar);
    return losesDates ? { ...this.attributes, zone: Zone.UTC } : this.attributes;
  }

  /** Takes constant time: the copy shares the columns until either series changes them. */
  copy(): Series {
    return this.slice(0, this.length);
  }

  slice(from: number, to: number): Series {
    return this.sliceOnto(this.axis.slice(from, to), from);
  }

  /** The observations from a position on, moved to the times of another axis. */
  sliceOnto(axis: Axis, from: number): Series {
    return this.rearranged(axis, (column) => column.slice(from, from + axis.length));
  }

  within({ start, end }: Period): Series {
    const from = this.axis.countBefore(start);
    return this.slice(from, Math.max(from, this.axis.countBefore(end)));
  }

  /** A series on `axis` whose observation `i` is this series' at `positions[i]`. A negative position gives a gap. */
  gather(axis: Axis, positions: Int32Array): Series {
    return this.rearranged(axis, (column) => {
      const [source, out] = [column.view(), new Float64Array(positions.length)];
      for (let i = 0; i < out.length; i++) {
        const position = positions[i] as number;
        if (position < 0) out[i] = NaN;
        else out[i] = source[position] as number;
      }
      return Column.of(out);
    });
  }

  /** Writes values at consecutive points from `time` on. Points that are skipped to reach them become gaps. */
  write(time: number, values: readonly Scalar[], status = Status.NONE): void {
    const accepted = values.map((value) => this.validateAndRound(value));
    const statuses = accepted.map((value) => applyChecks(status, value, this.attributes.checks));
    const position = this.cover(time, values.length);
    accepted.forEach((value, at) => {
      this.store(position + at, value, statuses[at] as Status);
    });
  }

  /** Adds gaps until the series has `count` consecutive points from `time` on. Returns the position of the first. */
  cover(time: number, count: number): number {
    const gapStatus = applyChecks(Status.NONE, NaN, this.attributes.checks);
    const { position, before, after, within } = this.axis.cover(time, count);
    if (within) this.insertGaps(position, 1, gapStatus);
    this.insertGaps(0, before, gapStatus);
    this.insertGaps(this.length, after, gapStatus);
    return position;
  }

  /** Writes a value at the point after the last. */
  append(value: Scalar): void {
    const accepted = this.validateAndRound(value);
    const status = applyChecks(Status.NONE, accepted, this.attributes.checks);
    this.axis.extend(1);
    this.store(this.length, accepted, status);
  }

  replace(position: number, value: Scalar, status: Status): void {
    const accepted = this.validateAndRound(value);
    this.store(position, accepted, applyChecks(status, accepted, this.attributes.checks));
  }

  /** Sets a status that overrides the quality checks, until the value next changes. */
  setStatus(position: number, status: Status): void {
    this.store(position, this.valueAt(position), status);
  }

  /** Adds a quality check, which sets the quality status of every existing and future observation. */
  addCheck(check: Check): void {
    const checks = [...this.attributes.checks.filter(({ text }) => text !== check.text), check];
    const statuses = blankStatuses(this.length);
    for (let i = 0; i < this.length; i++) statuses.set(i, applyChecks(this.statusAt(i), this.valueAt(i), checks));
    this.statuses = statuses;
    this.attributes = { ...this.attributes, checks };
  }

  /** Rounds the numbers that the series holds. */
  round(rounding: Rounding): void {
    this.numberColumn = Column.of(this.numberColumn.view().map((value) => round(value, rounding)));
  }

  private validateAndRound(value: Scalar): Scalar {
    checkDataType(this.attributes.dataType, value);
    const rounding = this.attributes.precision.stored;
    return rounding && typeof value === 'number' ? round(value, rounding) : value;
  }

  /** Stores an observation as it is, bypassing the data type and the checks. `position` may be one past the end. */
  store(position: number, given: Scalar, status: Status): void {
    const value = this.isMask ? Number(given) : given;
    const isNumber = typeof value === 'number';
    if (!isNumber) this.others ??= CodedColumn.blank(this.length, (each) => each);
    if (status !== Status.NONE) this.statuses ??= blankStatuses(this.length);
    if (position === this.length) {
      this.numberColumn.push(isNumber ? value : NaN);
      this.others?.push(isNumber ? undefined : value);
      this.statuses?.push(status);
    } else {
      this.numberColumn.set(position, isNumber ? value : NaN);
      this.others?.set(position, isNumber ? undefined : value);
      this.statuses?.set(position, status);
    }
  }

  private insertGaps(position: number, count: number, status: Status): void {
    if (count === 0) return;
    this.numberColumn.insert(position, count);
    this.others?.insert(position, count);
    this.statuses?.insert(position, count);
    if (status !== Status.NONE) for (let i = 0; i < count; i++) this.store(position + i, NaN, status);
  }

  private rearranged(axis: Axis, arrange: (column: Column) => Column): Series {
    const [others, statuses] = [this.others?.rearranged(arrange), this.statuses?.rearranged(arrange)];
    return new Series(axis, arrange(this.numberColumn), this.attributesOn(axis), others, statuses);
  }
}

const blankStatuses = (length: number): CodedColumn<Status> => CodedColumn.blank<Status>(length, ({ key }) => key);
