import { axisTitle } from '../src/axes.js';
import { hasHeatMap } from '../src/heat-map.js';
import { placesOf, type Figure, type Line, type Span } from '../src/lines.js';
import { button, colourVariable, element, themed } from './elements.js';
import { HeatMapView } from './heat-map-view.js';
import { saveImage } from './image.js';
import { Legend } from './legend.js';
import { Plot } from './plot.js';
import { Table } from './table.js';

/** The reverse of `encodeFigure`. */
export function decodeFigure(json: string): Figure {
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

/** What the user has chosen. Lines go by their names, so that it also suits the same chart of newer data. */
export interface ChartState {
  readonly zoom?: Span | undefined;
  readonly hidden?: readonly string[];
  /** The line that the table lists, and that the heat map draws. */
  readonly chosen?: string | undefined;
  readonly isHeatMap?: boolean;
}

/** A figure with its legend and its buttons, and the table of its points. */
export class ChartView {
  readonly chart = element('div', 'chart');
  readonly table: Table;
  private readonly lifetime = new AbortController();
  private readonly area = element('div', 'plot');
  private readonly caption = element('span', 'axis-title');
  private readonly help = element('span', 'help', 'Drag or scroll to zoom. Shift and scroll to move.');
  /** Reads out the cell of the heat map that is under the cursor. */
  private readonly cell = Object.assign(element('div', 'cell'), { role: 'status' });
  private readonly chooser = element('select', '');
  private readonly legend: Legend;
  private readonly heatMap: HeatMapView;
  private readonly plot: Plot;
  private readonly reset = button('', 'Show all', () => {
    this.plot.zoomTo(this.figure.span);
  });
  private readonly toggle = button('', 'Heat map', () => {
    const line = hasHeatMap(this.line) ? this.line : this.figure.lines.find(hasHeatMap);
    this.update({ isHeatMap: !this.isHeatMap, chosen: line?.name });
  });

  constructor(
    private readonly figure: Figure,
    private state: ChartState = {},
    private readonly onChange?: (state: ChartState) => void,
  ) {
    const { signal } = this.lifetime;
    this.table = new Table(figure);
    this.legend = new Legend(figure, this.toggleLine.bind(this));
    this.heatMap = new HeatMapView(figure.zone, (text) => (this.cell.textContent = text), signal);
    const onCursor = (place: number | undefined): void => {
      this.legend.read(place);
      this.table.mark(place);
    };
    this.plot = new Plot(figure, this.area, { onSpan: this.onSpan.bind(this), onCursor }, signal);
    this.chooser.append(...figure.lines.map(({ name }) => new Option(name, name)));
    Object.assign(this.chooser, { hidden: figure.lines.length < 2, title: 'The line in the table and the heat map' });
    this.chooser.addEventListener('change', () => {
      this.update({ chosen: this.chooser.value });
    });
    this.table.root.prepend(this.chooser);
    this.toggle.hidden = !figure.lines.some(hasHeatMap);
    const actions = element(
      'div',
      'actions',
      this.reset,
      this.toggle,
      button('save', 'Save image', this.save.bind(this)),
    );
    this.chart.append(
      element('header', '', element('h1', '', figure.title), actions),
      this.area,
      this.heatMap.root,
      element('footer', 'faint', this.caption, this.help),
      this.legend.root,
      this.cell,
    );
    this.update({});
  }

  dispose(): void {
    this.lifetime.abort();
  }

  private get line(): Line {
    return (this.figure.lines.find(({ name }) => name === this.state.chosen) ?? this.figure.lines[0]) as Line;
  }

  private get isHeatMap(): boolean {
    return this.state.isHeatMap === true && hasHeatMap(this.line);
  }

  private get hidden(): number[] {
    return this.figure.lines.flatMap(({ name }, index) => (this.state.hidden?.includes(name) ? [index] : []));
  }

  private toggleLine(index: number): void {
    const [{ name }, { hidden = [] }] = [this.figure.lines[index] as Line, this.state];
    this.update({ hidden: hidden.includes(name) ? hidden.filter((each) => each !== name) : [...hidden, name] });
  }

  private update(change: ChartState): void {
    this.state = { ...this.state, ...change };
    const { isHeatMap, line, hidden } = this;
    for (const each of [this.area, this.help, this.legend.root]) each.hidden = isHeatMap;
    for (const each of [this.heatMap.root, this.cell]) each.hidden = !isHeatMap;
    this.toggle.ariaPressed = String(isHeatMap);
    this.chooser.value = line.name;
    this.legend.markHidden(hidden);
    this.table.list(line);
    const [{ span }, { zoom }] = [this.figure, this.state];
    this.plot.hidden = hidden;
    this.plot.zoomTo(zoom && zoom.from < span.to && zoom.to > span.from ? zoom : span);
  }

  private onSpan(span: Span): void {
    const { figure, line } = this;
    const isWhole = span.from === figure.span.from && span.to === figure.span.to;
    this.state = { ...this.state, zoom: isWhole ? undefined : span };
    this.onChange?.(this.state);
    this.reset.hidden = isWhole;
    this.table.limitTo(span);
    this.caption.textContent = this.isHeatMap
      ? `${labelOf(line)} by day and hour in ${figure.zone}`
      : axisTitle(figure, span);
    if (this.isHeatMap) this.heatMap.show(line, span);
  }

  private save(): void {
    const { figure, isHeatMap, hidden } = this;
    const entries = figure.lines.flatMap((line, index) =>
      isHeatMap || hidden.includes(index) ? [] : { text: labelOf(line), colour: themed(colourVariable(index)) },
    );
    const caption = this.caption.textContent ? [{ text: this.caption.textContent }] : [];
    saveImage(isHeatMap ? this.heatMap.canvas : this.plot.canvas, figure.title, [...caption, ...entries]);
  }
}

const labelOf = ({ name, units }: Line): string => (units ? `${name} (${units})` : name);
