import { Moment, type Precision, type Scalar, type Series, type Status, type Zone } from '@odsl/model';
import { ListValue } from './list.js';
import { PropertyHolder } from './object.js';

/** One observation, as it stood when it was read. The language calls it a `TimeValue`. */
export class Observation {
  constructor(
    /**
     * Most observations are read only for their value, so a UTC time may be plain milliseconds, to save an allocation.
     */
    private readonly at: Moment | number,
    readonly value: Scalar,
    readonly status: Status,
    /** Whether its time is a date, which is shown with no time of day. */
    readonly isDated: boolean,
    readonly precision: Precision,
  ) {}

  get time(): Moment {
    return typeof this.at === 'number' ? new Moment(this.at) : this.at;
  }

  with({ value = this.value, status = this.status }: { value?: Scalar; status?: Status }): Observation {
    return new Observation(this.at, value, status, this.isDated, this.precision);
  }
}

export class SeriesValue extends PropertyHolder {
  constructor(public series: Series) {
    super();
  }

  clone(): SeriesValue {
    return this.withSeries(this.series.copy());
  }

  /**
   * The memory of its numbers, if no variable, list or object holds it. Give that to the column pool only for a
   * temporary: the memory is reused, so no other code may still read the series.
   */
  get reusableMemory(): Float64Array | undefined {
    return this.holders === 0 ? this.series.unsharedMemory : undefined;
  }

  /** A new value with this one's custom properties, and other observations. */
  withSeries(series: Series): SeriesValue {
    return new SeriesValue(series).takeProperties(this);
  }

  observationAt(position: number, zone?: Zone): Observation {
    const { series } = this;
    const { holdsDates } = series.calendar;
    const time = series.axis.timeAt(position);
    return new Observation(
      zone && !holdsDates ? new Moment(time, zone) : time,
      series.valueAt(position),
      series.statusAt(position),
      holdsDates,
      series.attributes.precision,
    );
  }

  observations(zone?: Zone): ListValue {
    return ListValue.viewing({ length: this.series.length, at: (at) => this.observationAt(at, zone), source: this });
  }

  scalars(): ListValue {
    return ListValue.viewing({ length: this.series.length, at: (at) => this.series.valueAt(at), source: this });
  }
}

/** Whether a value is the result of comparing series. `and`, `or`, `not` and `? :` work on a mask point by point. */
export const isMask = (value: unknown): value is SeriesValue & { series: { isMask: true } } =>
  value instanceof SeriesValue && value.series.isMask;
