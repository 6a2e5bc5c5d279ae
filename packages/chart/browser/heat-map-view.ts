import { DAY, formatWall, padded } from '@odsl/model';
import { numberTicks, valueText } from '../src/axes.js';
import { heatMapOf, HOURS, type HeatMap } from '../src/heat-map.js';
import { valuesOf, type Line, type Span } from '../src/lines.js';
import { canvasFont, element, onThemeChange, themed } from './elements.js';

/** Stops of the viridis scale, which gets lighter all the way and so reads well with any colour vision. */
const SCALE = [
  [68, 1, 84],
  [59, 82, 139],
  [33, 145, 140],
  [94, 201, 98],
  [253, 231, 37],
] as const;
const MARGINS = { left: 48, right: 84, top: 10, bottom: 26 };
const ARROWS: Partial<Record<string, readonly [column: number, hour: number]>> = {
  ArrowLeft: [-1, 0],
  ArrowRight: [1, 0],
  ArrowUp: [0, -1],
  ArrowDown: [0, 1],
};

function colourAt(fraction: number): string {
  const place = fraction * (SCALE.length - 1);
  const [below, above] = [SCALE[Math.floor(place)] ?? SCALE[0], SCALE[Math.ceil(place)] ?? SCALE[0]];
  return `rgb(${below.map((part, at) => Math.round(part + ((above[at] as number) - part) * (place % 1))).join(' ')})`;
}

/** Draws a line's days from left to right, and its hours from top to bottom. */
export class HeatMapView {
  readonly canvas = element('canvas', '');
  private readonly marker = element('div', 'marker');
  readonly root = element('div', 'plot heat-map', this.canvas, this.marker);
  private map: HeatMap | undefined;
  private cursor: readonly [column: number, hour: number] = [0, 0];

  /** `onRead` takes the text for the cell under the cursor. */
  constructor(
    private readonly zone: string,
    private readonly onRead: (text: string) => void,
    signal: AbortSignal,
  ) {
    Object.assign(this.root, { tabIndex: 0, role: 'img', ariaLabel: 'Heat map. The arrow keys read its cells.' });
    this.marker.hidden = true;
    this.canvas.addEventListener('mousemove', ({ offsetX, offsetY }) => {
      const { width, height } = this.cellSize();
      this.read(Math.floor((offsetX - MARGINS.left) / width), Math.floor((offsetY - MARGINS.top) / height));
    });
    this.root.addEventListener('keydown', (event) => {
      const move = ARROWS[event.key];
      if (!move) return;
      event.preventDefault();
      this.read(this.cursor[0] + move[0], this.cursor[1] + move[1]);
    });
    new ResizeObserver(this.draw.bind(this)).observe(this.root);
    onThemeChange(this.draw.bind(this), signal);
  }

  show(line: Line, span: Span): void {
    this.map = heatMapOf(line, this.zone, span);
    this.draw();
  }

  private cellSize(): { width: number; height: number } {
    return {
      width: (this.root.clientWidth - MARGINS.left - MARGINS.right) / (this.map?.columns ?? 1),
      height: (this.root.clientHeight - MARGINS.top - MARGINS.bottom) / HOURS,
    };
  }

  private read(column: number, hour: number): void {
    const { map } = this;
    if (!map || column < 0 || column >= map.columns || hour < 0 || hour >= HOURS) return;
    this.cursor = [column, hour];
    const { width, height } = this.cellSize();
    Object.assign(this.marker.style, {
      left: `${MARGINS.left + column * width}px`,
      top: `${MARGINS.top + hour * height}px`,
      width: `${width}px`,
      height: `${height}px`,
    });
    this.marker.hidden = false;
    const [cell, days] = [column * HOURS + hour, map.daysPerColumn > 1 ? `${map.daysPerColumn} days from ` : ''];
    const count = map.counts[cell] ?? 0;
    const value = valueText(map.means[cell] ?? NaN) + (count > 1 ? `, the mean of ${count}` : '');
    this.onRead(`${days}${dateOf(map, column)} ${padded(hour, 2)}:00 ${this.zone}: ${value}`);
  }

  private draw(): void {
    const { map, canvas, root } = this;
    if (!map || root.clientWidth === 0) return;
    this.marker.hidden = true;
    [canvas.width, canvas.height] = [root.clientWidth * devicePixelRatio, root.clientHeight * devicePixelRatio];
    const context = canvas.getContext('2d') as CanvasRenderingContext2D;
    context.scale(devicePixelRatio, devicePixelRatio);
    context.translate(MARGINS.left, MARGINS.top);
    const { width, height } = this.cellSize();
    const range = valuesOf([[...map.means].flatMap((mean) => (Number.isNaN(mean) ? [] : [0, mean]))]);
    const fractionOf = (value: number): number => (value - range.from) / (range.to - range.from);
    map.means.forEach((mean, cell) => {
      if (Number.isNaN(mean)) return;
      context.fillStyle = colourAt(fractionOf(mean));
      const [x, y] = [Math.floor(cell / HOURS) * width, (cell % HOURS) * height];
      // Whole pixels leave no seams between the cells.
      const [left, top] = [Math.round(x), Math.round(y)];
      context.fillRect(left, top, Math.max(1, Math.round(x + width) - left), Math.round(y + height) - top);
    });
    const [right, bottom] = [map.columns * width, HOURS * height];
    for (let y = 0; y < bottom; y++) {
      context.fillStyle = colourAt(1 - y / bottom);
      context.fillRect(Math.round(right) + 12, y, 12, 1);
    }

    Object.assign(context, { fillStyle: themed('--faint'), font: canvasFont(), textBaseline: 'middle' });
    for (const { place, label } of numberTicks(range, Math.max(2, bottom / 48)))
      context.fillText(label, right + 30, (1 - fractionOf(place)) * bottom, MARGINS.right - 30);
    context.textAlign = 'right';
    for (let hour = 0; hour < HOURS; hour += height < 7 ? 6 : 3)
      context.fillText(`${padded(hour, 2)}:00`, -8, (hour + 0.5) * height);
    context.textAlign = 'center';
    for (let column = 0; column < map.columns; column += Math.ceil(100 / Math.max(width, 0.01)))
      context.fillText(dateOf(map, column), (column + 0.5) * width, bottom + 14);
  }
}

const dateOf = ({ firstDay, daysPerColumn }: HeatMap, column: number): string =>
  formatWall((firstDay + column * daysPerColumn) * DAY);
