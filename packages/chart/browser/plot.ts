import uPlot from 'uplot';
import { numberTicks, timeTicks, valueAxes, type Tick } from '../src/axes.js';
import { outline, valuesOf, type Figure, type Span, type Stroke } from '../src/lines.js';
import { canvasFont, colourVariable, onThemeChange, themed } from './elements.js';

export interface Listeners {
  onSpan(span: Span): void;
  onCursor(place: number | undefined): void;
}

/** The narrowest span that can be shown, in milliseconds or nanoseconds. */
const LEAST_SPAN = 2;
/** Points that are at least this many pixels apart get a dot each. */
const DOT_SPACING = 12;

/** How far each key moves either end of the span, as a fraction of its width. */
const KEYS: Partial<Record<string, readonly [number, number] | 'all'>> = {
  ArrowLeft: [-0.2, -0.2],
  ArrowRight: [0.2, 0.2],
  '+': [0.25, -0.25],
  '=': [0.25, -0.25],
  '-': [-0.5, 0.5],
  0: 'all',
};
/** uPlot's numbers for two sides of the chart. Its enum exists only in its types. */
const [RIGHT, LEFT] = [1, 3] as unknown as [uPlot.Axis.Side, uPlot.Axis.Side];

const scaleOf = (axis: number): string => `y${axis}`;

/**
 * uPlot supplies the axes, the cursor and dragging. This class draws the lines itself, with `outline`, because each
 * line has its own times.
 */
export class Plot {
  /** The indexes of the lines that are not drawn. A change shows at the next `zoomTo`. */
  hidden: readonly number[] = [];
  private readonly plot: uPlot;
  private readonly axes: ReturnType<typeof valueAxes>;
  private span: Span;
  private outlines: Stroke[][] = [];

  constructor(
    private readonly figure: Figure,
    private readonly area: HTMLElement,
    private readonly listeners: Listeners,
    signal: AbortSignal,
  ) {
    this.span = figure.span;
    this.axes = valueAxes(figure.lines);
    this.plot = new uPlot(this.options(), [[figure.span.from, figure.span.to], ...this.axes.map(() => [0, 0])], area);
    this.plot.over.addEventListener(
      'wheel',
      (event) => {
        this.onWheel(event);
      },
      { passive: false },
    );
    this.plot.over.addEventListener('dblclick', () => {
      this.zoomTo(figure.span);
    });
    const ariaLabel = 'Chart. The left and right arrows move, plus and minus zoom, and 0 shows all.';
    Object.assign(area, { tabIndex: 0, role: 'img', ariaLabel }).addEventListener('keydown', this.onKey.bind(this));
    new ResizeObserver(() => {
      if (area.clientWidth === 0) return;
      this.plot.setSize({ width: area.clientWidth, height: area.clientHeight });
      this.redraw();
    }).observe(area);
    onThemeChange(() => {
      this.plot.redraw();
    }, signal);
    signal.addEventListener('abort', () => {
      this.plot.destroy();
    });
  }

  get canvas(): HTMLCanvasElement {
    return this.plot.ctx.canvas;
  }

  zoomTo({ from, to }: Span): void {
    const whole = this.figure.span;
    const width = Math.max(to - from, LEAST_SPAN);
    const start = Math.min(Math.max(from, whole.from), whole.to - width);
    this.span = width >= whole.to - whole.from ? whole : { from: start, to: start + width };
    this.redraw();
  }

  private redraw(): void {
    const { span } = this;
    this.outlines = this.figure.lines.map((line, index) =>
      this.hidden.includes(index) ? [] : outline(line, span, Math.max(1, this.area.clientWidth * devicePixelRatio)),
    );
    this.plot.batch(() => {
      this.plot.setScale('x', { min: span.from, max: span.to });
      this.axes.forEach(({ lines }, axis) => {
        const values = valuesOf(lines.flatMap((index) => this.outlines[index] ?? []));
        const margin = values.to / 20 - values.from / 20;
        this.plot.setScale(scaleOf(axis), { min: values.from - margin, max: values.to + margin });
      });
    });
    this.plot.redraw(false, true);
    this.listeners.onSpan(span);
  }

  private onKey(event: KeyboardEvent): void {
    const [move, { from, to }] = [KEYS[event.key], this.span];
    if (!move || event.ctrlKey || event.metaKey || event.altKey) return;
    event.preventDefault();
    this.zoomTo(
      move === 'all' ? this.figure.span : { from: from + move[0] * (to - from), to: to + move[1] * (to - from) },
    );
  }

  private onWheel(event: WheelEvent): void {
    event.preventDefault();
    const { from, to } = this.span;
    if (event.shiftKey || Math.abs(event.deltaX) > Math.abs(event.deltaY)) {
      const shift = ((event.deltaX || event.deltaY) * (to - from)) / this.plot.over.clientWidth;
      this.zoomTo({ from: from + shift, to: to + shift });
    } else {
      const [pivot, factor] = [this.plot.posToVal(event.offsetX, 'x'), 1.002 ** event.deltaY];
      this.zoomTo({ from: pivot - (pivot - from) * factor, to: pivot + (to - pivot) * factor });
    }
  }

  private options(): uPlot.Options {
    const axis = (ticksOf: (span: Span) => Tick[]): uPlot.Axis => {
      let ticks: Tick[] = [];
      const faint = { stroke: (): string => themed('--grid'), width: 1 };
      return {
        stroke: (): string => themed('--faint'),
        grid: faint,
        ticks: faint,
        font: canvasFont(),
        splits: (_, __, from, to) => (ticks = ticksOf({ from, to })).map(({ place }) => place),
        values: () => ticks.map(({ label }) => label),
      };
    };
    return {
      width: this.area.clientWidth,
      height: this.area.clientHeight,
      legend: { show: false },
      padding: [10, this.axes.length > 1 ? 0 : 36, 0, 0],
      scales: {
        x: { time: false },
        ...Object.fromEntries(
          this.axes.map((_, at): [string, uPlot.Scale] => [
            scaleOf(at),
            { auto: false, range: (_, min, max) => [min, max] },
          ]),
        ),
      },
      series: [{}, ...this.axes.map((_, at) => ({ scale: scaleOf(at), paths: () => null, points: { show: false } }))],
      axes: [
        { ...axis((span) => timeTicks(this.figure, span, Math.max(2, this.area.clientWidth / 110))), size: 32 },
        ...this.axes.map(({ title, lines }, at): uPlot.Axis => {
          const isShown = (): boolean => lines.some((index) => !this.hidden.includes(index));
          const own = axis((span) => (isShown() ? numberTicks(span, Math.max(2, this.area.clientHeight / 36)) : []));
          const [only, other] = lines;
          const hasColour = this.axes.length > 1 && other === undefined;
          return {
            ...own,
            ...(title && { label: title, labelFont: canvasFont(), labelSize: 18 }),
            ...(hasColour && { stroke: (): string => themed(colourVariable(only ?? 0)) }),
            scale: scaleOf(at),
            side: at % 2 === 0 ? LEFT : RIGHT,
            grid: { ...own.grid, show: at === 0 },
            size: (_, labels: string[] | null) => 22 + 7 * Math.max(2, ...(labels ?? []).map(({ length }) => length)),
          };
        }),
      ],
      cursor: { y: false, points: { show: false }, drag: { setScale: false }, bind: { dblclick: () => null } },
      hooks: {
        draw: [
          (plot): void => {
            this.draw(plot);
          },
        ],
        setCursor: [
          (plot): void => {
            const { left = -1 } = plot.cursor;
            this.listeners.onCursor(left < 0 ? undefined : plot.posToVal(left, 'x'));
          },
        ],
        setSelect: [
          (plot): void => {
            const { left, width } = plot.select;
            if (width > 3) this.zoomTo({ from: plot.posToVal(left, 'x'), to: plot.posToVal(left + width, 'x') });
            plot.setSelect({ left: 0, top: 0, width: 0, height: 0 }, false);
          },
        ],
      },
    };
  }

  private draw(plot: uPlot): void {
    const { ctx: context, bbox } = plot;
    const radius = 2.5 * devicePixelRatio;
    context.save();
    context.beginPath();
    context.rect(bbox.left - radius, bbox.top, bbox.width + 2 * radius, bbox.height);
    context.clip();
    this.outlines.forEach((strokes, index) => {
      const count = strokes.reduce((sum, stroke) => sum + stroke.length / 2, 0);
      const hasDots = !this.figure.lines[index]?.ends && count * DOT_SPACING * devicePixelRatio < bbox.width;
      const scale = scaleOf(this.axes.findIndex(({ lines }) => lines.includes(index)));
      const [path, dots] = [new Path2D(), new Path2D()];
      for (const stroke of strokes) {
        for (let at = 0; at < stroke.length; at += 2) {
          const [x, y] = [
            plot.valToPos(stroke[at] as number, 'x', true),
            plot.valToPos(stroke[at + 1] as number, scale, true),
          ];
          if (at === 0) path.moveTo(x, y);
          else path.lineTo(x, y);
          if (!hasDots && stroke.length > 2) continue;
          dots.moveTo(x + radius, y);
          dots.arc(x, y, radius, 0, 2 * Math.PI);
        }
      }
      context.strokeStyle = context.fillStyle = themed(colourVariable(index));
      // A line wider than one pixel is many times slower to draw, and a dense one gains nothing by it.
      context.lineWidth = count > bbox.width ? 1 : 1.5 * devicePixelRatio;
      context.lineJoin = 'round';
      context.stroke(path);
      context.fill(dots);
    });
    context.restore();
  }
}
