import { parseSavedDefinition } from '@odsl/runtime/semantics';
import { TransformerValue, TypeValue, type Kind, type Value } from '@odsl/runtime/values';
import type { ast } from '@odsl/syntax';

// Where only a value's type is known, the checker runs the runtime's code on stand-ins: sample values of that type.

const ONDATE = 'CurveDate("2024-01-02", "#REOMB")';
const observationOf = (value: string): string => `TimeSeries("2024-01-02", "DAILY", ${value})[0]`;
const SCALARS = ['17', '"?"', 'true'];

/** An expression that produces a stand-in of each kind. A kind that holds a scalar has one for each kind of scalar. */
export const STAND_INS: Readonly<Record<Exclude<Kind, 'Type' | 'Transformer'>, string | readonly string[]>> = {
  Number: '17',
  String: '"?"',
  Boolean: 'true',
  Null: 'null',
  Date: 'Date("2024-01-02")',
  Duration: '1D',
  Calendar: 'BusinessCalendar()',
  List: '[]',
  Object: '{}',
  Point: 'Point(0, 0)',
  TimeSeries: 'TimeSeries("SPARSE")',
  TimeValue: SCALARS.map(observationOf),
  Status: `${observationOf('1')}.status`,
  StatusState: `${observationOf('1')}.status.quality`,
  Precision: 'TimeSeries("DAILY").precision',
  Regression: 'simpleRegression(TimeSeries("DAILY"))',
  ExpiryCalendar: `${ONDATE}.calendar`,
  CurveDate: ONDATE,
  Curve: `Curve(${ONDATE})`,
  Contracts: `Curve(${ONDATE}).contracts`,
  Contract: SCALARS.map((value) => `Contract(${ONDATE}, "M01", ${value})`),
  Event: 'Event("2024-01-02")',
  SmartTimeSeries: 'SmartTimeSeries("1")',
  EventTimeSeries: 'EventTimeSeries("A:B", "c")',
  SmartCurve: 'SmartCurve()',
  EventCurve: 'EventCurve("A:B", "#REOMB", "c", "d")',
  Reference: 'ref("data", "A:B")',
  Filter: '? true',
  Script: 'Script()',
  Geometry: 'LineString()',
  Row: 'Row()',
  Matrix: 'Matrix(2, 2)',
  Tau: 'Tau(17, 0, 1)',
  Schedule: 'Schedule("s")',
  Lens: 'Lens("l", "", "value")',
  Frame: 'Frame("f", ["s"])',
};

/** The kinds to try for a value of unknown type: enough for most parameters to accept one of them. */
export const COMMON_KINDS: readonly Kind[] = [
  'Number',
  'Date',
  'Calendar',
  'Duration',
  'TimeSeries',
  'List',
  'Boolean',
  'CurveDate',
  'ExpiryCalendar',
  'Curve',
  'Schedule',
  'Object',
  'String',
];

export function blankStructure(kind: 'Type' | 'Transformer'): Value {
  const { node, source } =
    kind === 'Type'
      ? parseSavedDefinition('type\nend', 'TypeDefinition')
      : parseSavedDefinition('transform a into object as b\nend', 'Transform');
  return node.$type === 'TypeDefinition'
    ? new TypeValue({ node, source, variables: new Map() }, undefined)
    : new TransformerValue(node as ast.Transform, source);
}
