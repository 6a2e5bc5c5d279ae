// Values as the traces of a chart.

export { chartOf, isPlottable, tracesOf } from '../library/functions/charts.js';
