// The values of the language, and how they are shown.

export { distinct } from '../operators/equality.js';
export { isTrue } from '../operators/truth.js';
export { inPieces, toText } from '../printing/text.js';
export type { Chart } from '../values/chart.js';
export { Container, hold, release } from '../values/container.js';
export { ContractValue, CurveValue } from '../values/curve.js';
export { BASE_INPUT, Definition } from '../values/definition.js';
export { EventValue } from '../values/event.js';
export { numberOf } from '../values/instant.js';
export { ListValue } from '../values/list.js';
export { MatrixValue } from '../values/matrix.js';
export { ObjectValue, PropertyHolder } from '../values/object.js';
export { FrameValue, LensValue, ScheduleValue } from '../values/schedule.js';
export { Observation, SeriesValue } from '../values/series.js';
export { TransformerValue, TypeValue } from '../values/structures.js';
export { describe, kindOf, unwrap, type Kind, type Value } from '../values/value.js';
export { Heading, RowValue } from '../values/row.js';
