// What other pages may use of this one.

export { ChartView, decodeFigure } from './chart-view.js';
export { editor } from './editor.js';
export { button, element } from './elements.js';
export { RowScroller } from './row-scroller.js';
