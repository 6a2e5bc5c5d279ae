import { axisTitle, timeText, valueText } from '../src/axes.js';
import { placesOf, positionAt, type Figure, type Line } from '../src/lines.js';
import { colourVariable, element } from './elements.js';
import { Plot } from './plot.js';
import { Table } from './table.js';

function decode(json: string): Figure {
  const figure = JSON.parse(json, (_, value: unknown) => {
    const { type, base64 } = (value ?? {}) as { type?: string; base64?: string };
    if (base64 === undefined) return value;
    const text = atob(base64);
    const bytes = new Uint8Array(text.length);
    for (let at = 0; at < text.length; at++) bytes[at] = text.charCodeAt(at);
    return new (type === 'Int32Array' ? Int32Array : Float64Array)(bytes.buffer);
  }) as Figure;
  const withPlaces = (line: Line): Line =>
    line.nanos
      ? { ...line, starts: placesOf(line.nanos.valid, figure.origin), ends: placesOf(line.nanos.expiry, figure.origin) }
      : line;
  return { ...figure, lines: figure.lines.map(withPlaces) };
}

/** A line's entry in the legend. It shows the point under the cursor, and a click lists the line in the table. */
function legendEntry(
  figure: Figure,
  line: Line,
  index: number,
): { button: HTMLButtonElement; read: (place: number | undefined) => void } {
  const [swatch, readout] = [element('span', 'swatch'), element('span', 'readout')];
  swatch.style.background = `var(${colourVariable(index)})`;
  const button = element(
    'button',
    'entry',
    swatch,
    element('span', 'name', line.name),
    element('span', 'faint', line.units),
    readout,
  );
  button.title = 'List it in the table';
  const read = (place: number | undefined): void => {
    const at = place === undefined ? -1 : positionAt(line, place);
    if (at < 0) readout.replaceChildren();
    else
      readout.replaceChildren(
        element('span', 'faint', timeText(figure, line, at)),
        ' ',
        element('b', '', valueText(line.values[at] ?? NaN)),
      );
  };
  return { button, read };
}

function show(figure: Figure): void {
  const entries = figure.lines.map((line, index) => legendEntry(figure, line, index));
  const [area, caption, reset] = [
    element('div', 'plot'),
    element('span', 'axis-title'),
    element('button', 'reset', 'Show all'),
  ];
  const table = new Table(figure);
  const help = element('span', 'help', 'Drag or scroll to zoom. Shift and scroll to move.');
  const legend = element('div', 'legend', ...entries.map(({ button }) => button));
  const chart = element(
    'div',
    'chart',
    element('header', '', element('h1', '', figure.title), reset),
    area,
    element('footer', 'faint', caption, help),
    legend,
  );
  document.body.append(element('section', '', chart, table.root));

  const choose = (chosen: number): void => {
    entries.forEach(({ button }, index) => {
      button.setAttribute('aria-pressed', String(index === chosen));
    });
    table.list(chosen);
  };
  entries.forEach(({ button }, index) => {
    button.addEventListener('click', () => {
      choose(index);
    });
  });
  choose(0);

  const plot = new Plot(figure, area, {
    onSpan: (span): void => {
      caption.textContent = axisTitle(figure, span);
      reset.hidden = span.from === figure.span.from && span.to === figure.span.to;
      table.limitTo(span);
    },
    onCursor: (place): void => {
      for (const { read } of entries) read(place);
      table.mark(place);
    },
  });
  reset.addEventListener('click', () => {
    plot.zoomTo(figure.span);
  });
}

const figures = Array.from(document.querySelectorAll('script[type="application/json"]'), ({ textContent }) =>
  decode(textContent),
);
document.title = figures.map(({ title }) => title).join('; ');
figures.forEach(show);
