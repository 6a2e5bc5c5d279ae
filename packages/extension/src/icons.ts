/** VS Code's icons for the kinds of values and of saved items. */
const ICONS: Readonly<Record<string, readonly string[]>> = {
  'graph-line': ['TimeSeries', 'SmartTimeSeries', 'EventTimeSeries'],
  graph: ['Curve', 'Curves', 'DerivedCurve', 'SmartCurve', 'EventCurve'],
  pulse: ['Schedule'],
  'symbol-function': ['Lens'],
  layers: ['Frame'],
  'symbol-object': ['Object', 'VersionedObject', 'Document', 'Row'],
  'symbol-class': ['Type'],
  'file-code': ['Transformer', 'Script'],
  'symbol-event': ['Event', 'Events'],
  'symbol-array': ['List', 'Matrix', 'Contracts'],
  'symbol-number': ['Number', 'TimeValue'],
  'symbol-string': ['String'],
  'symbol-boolean': ['Boolean'],
  calendar: ['Calendar', 'ExpiryCalendar', 'Date', 'CurveDate'],
};

export const iconOf = (kind: string): string =>
  Object.keys(ICONS).find((icon) => ICONS[icon]?.includes(kind)) ?? 'symbol-variable';
