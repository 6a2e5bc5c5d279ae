import { ChartView, decodeFigure, type ChartState } from './chart-view.js';
import { editor } from './editor.js';
import { element } from './elements.js';

const figures = Array.from(document.querySelectorAll('script[type="application/json"]'), ({ textContent }) =>
  decodeFigure(textContent),
);
document.title = figures.map(({ title }) => title).join('; ');
// The editor shows one figure on a page.
for (const figure of figures) {
  const { chart, table } = new ChartView(figure, editor?.getState() as ChartState | undefined, (state) => {
    editor?.setState(state);
  });
  document.body.append(element('section', 'figure', chart, table.root));
}
