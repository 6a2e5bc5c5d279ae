import {
  CurveDate,
  Duration,
  ExpiryCalendar,
  Moment,
  Precision,
  quote,
  standInNoun,
  Status,
  StatusState,
  Tau,
  type Calendar,
} from '@odsl/model';
import { ContractList, ContractValue, CurveValue } from './curve.js';
import { Definition } from './definition.js';
import { EventValue } from './event.js';
import { Filter } from './filter.js';
import { ListValue } from './list.js';
import { MatrixValue } from './matrix.js';
import { ObjectValue, RegressionValue } from './object.js';
import { Geometry, Point } from './point.js';
import { Reference } from './reference.js';
import { RowValue } from './row.js';
import { FrameValue, LensValue, ScheduleValue } from './schedule.js';
import { ScriptValue } from './script.js';
import { Observation, SeriesValue } from './series.js';
import { TransformerValue, TypeValue } from './structures.js';

/** The values of each kind. A `bigint` is a whole number past 2^53, which is a nanosecond instant and stays exact. */
export interface ValueKinds {
  Number: number | bigint;
  String: string;
  Boolean: boolean;
  Null: null;
  Date: Moment;
  Duration: Duration;
  Calendar: Calendar;
  List: ListValue;
  Object: ObjectValue;
  Regression: RegressionValue;
  TimeSeries: SeriesValue;
  TimeValue: Observation;
  Status: Status;
  StatusState: StatusState;
  Precision: Precision;
  Point: Point;
  Geometry: Geometry;
  Row: RowValue;
  Matrix: MatrixValue;
  Type: TypeValue;
  Transformer: TransformerValue;
  ExpiryCalendar: ExpiryCalendar;
  CurveDate: CurveDate;
  Curve: CurveValue;
  Contract: ContractValue;
  Contracts: ContractList;
  Event: EventValue;
  SmartTimeSeries: Definition;
  EventTimeSeries: Definition;
  SmartCurve: Definition;
  EventCurve: Definition;
  Reference: Reference;
  Filter: Filter;
  Script: ScriptValue;
  Tau: Tau;
  Schedule: ScheduleValue;
  Lens: LensValue;
  Frame: FrameValue;
}

export type Kind = keyof ValueKinds;

export type Value = ValueKinds[Kind];

const KINDS_BY_CLASS = new Map<unknown, Kind>([
  [Moment, 'Date'],
  [Duration, 'Duration'],
  [ListValue, 'List'],
  [ObjectValue, 'Object'],
  [RegressionValue, 'Regression'],
  [SeriesValue, 'TimeSeries'],
  [Observation, 'TimeValue'],
  [Status, 'Status'],
  [StatusState, 'StatusState'],
  [Precision, 'Precision'],
  [Point, 'Point'],
  [Geometry, 'Geometry'],
  [RowValue, 'Row'],
  [MatrixValue, 'Matrix'],
  [TypeValue, 'Type'],
  [TransformerValue, 'Transformer'],
  [ExpiryCalendar, 'ExpiryCalendar'],
  [CurveDate, 'CurveDate'],
  [CurveValue, 'Curve'],
  [ContractValue, 'Contract'],
  [ContractList, 'Contracts'],
  [EventValue, 'Event'],
  [Reference, 'Reference'],
  [Filter, 'Filter'],
  [ScriptValue, 'Script'],
  [Tau, 'Tau'],
  [ScheduleValue, 'Schedule'],
  [LensValue, 'Lens'],
  [FrameValue, 'Frame'],
]);

export function kindOf(value: Value): Kind {
  if (typeof value === 'object') {
    if (value === null) return 'Null';
    return KINDS_BY_CLASS.get(value.constructor) ?? (value instanceof Definition ? value.kind : 'Calendar');
  }
  return typeof value === 'string' ? 'String' : typeof value === 'boolean' ? 'Boolean' : 'Number';
}

/** The value to use in an operation: the value of an observation, contract or Tau, or the word of a status state. */
export function unwrap(value: Value): Value {
  if (typeof value !== 'object') return value;
  if (value instanceof Observation || value instanceof ContractValue || value instanceof Tau) return value.value;
  return value instanceof StatusState ? value.state : value;
}

/** Whether a value is null or missing, or is an observation or contract whose value is. */
export const lacksValue = (value: Value): boolean => Number.isNaN(unwrap(value) ?? NaN);

export const withArticle = (noun: string): string => `${/^[aeiou]/i.test(noun) ? 'an' : 'a'} ${noun}`;

/** Names a value in a message. */
export function describe(value: Value): string {
  const noun = standInNoun(value);
  if (noun !== undefined) return noun;
  if (value === null) return 'null';
  if (typeof value === 'string') return `the string ${quote(value)}`;
  if (typeof value === 'boolean') return String(value);
  if (Number.isNaN(value)) return 'the missing value';
  return typeof value === 'object' ? withArticle(kindOf(value)) : `the number ${value}`;
}
