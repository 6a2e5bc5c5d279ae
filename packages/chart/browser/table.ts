import { timeText, valueText } from '../src/axes.js';
import { positionAt, positionsIn, type Figure, type Line, type Span } from '../src/lines.js';
import { element } from './elements.js';

/** Must match the row height in the style sheet. */
const ROW_HEIGHT = 22;
/** Browsers cannot lay out an element much taller than this. A longer table scrolls several rows per row height. */
const MOST_HEIGHT = 8_000_000;

/** Lists the points of one line that lie in the visible span. Only the rows in view are in the DOM. */
export class Table {
  private readonly head = element('thead', '');
  private readonly body = element('tbody', '');
  private readonly count = element('footer', 'faint');
  private readonly extent = element('div', '', element('table', '', this.head, this.body));
  private readonly scroller = element('div', 'rows', this.extent);
  readonly root = element('aside', '', this.scroller, this.count);
  private line: Line | undefined;
  private span: Span;
  private marked = -1;

  constructor(private readonly figure: Figure) {
    this.span = figure.span;
    this.scroller.tabIndex = 0;
    this.scroller.addEventListener('scroll', () => {
      this.render();
    });
    new ResizeObserver(() => {
      this.render();
    }).observe(this.scroller);
  }

  list(index: number): void {
    const line = (this.line = this.figure.lines[index] as Line);
    const times = line.nanos ? ['Valid', 'Expiry'] : line.ends ? ['Start', 'End'] : [line.holdsDates ? 'Date' : 'Time'];
    this.head.replaceChildren(
      element(
        'tr',
        '',
        ...times.map((each) => element('th', '', each)),
        element('th', 'number', line.name),
        ...(line.notes ? [element('th', '', line.notes.heading)] : []),
      ),
    );
    this.scroller.scrollTop = 0;
    this.render();
  }

  limitTo(span: Span): void {
    if (span.from !== this.span.from || span.to !== this.span.to) this.scroller.scrollTop = 0;
    this.span = span;
    this.render();
  }

  /** Highlights the row at a place on the time axis, and scrolls it into view. */
  mark(place: number | undefined): void {
    if (!this.line) return;
    this.marked = place === undefined ? -1 : positionAt(this.line, place);
    const { first, top, shown, hidden, reach } = this.viewport(this.line);
    if (this.marked >= 0 && hidden > 0 && (this.marked < top || this.marked >= top + shown))
      this.scroller.scrollTop = ((this.marked - first - (shown >> 1)) / hidden) * reach;
    this.render();
  }

  /** `top` is the index of the first row in view, and `reach` is the scrollable distance in pixels. */
  private viewport(line: Line): Record<'first' | 'top' | 'shown' | 'hidden' | 'reach', number> {
    const [first, end] = positionsIn(line, this.span);
    const shown = Math.min(end - first, Math.max(1, Math.floor(this.scroller.clientHeight / ROW_HEIGHT) - 1));
    const hidden = end - first - shown;
    const reach = Math.min(MOST_HEIGHT, hidden * ROW_HEIGHT);
    return {
      first,
      shown,
      hidden,
      reach,
      top: first + Math.min(hidden, Math.round((this.scroller.scrollTop / reach) * hidden) || 0),
    };
  }

  private render(): void {
    const { line } = this;
    if (!line) return;
    const { top, shown, hidden, reach } = this.viewport(line);
    this.extent.style.height = `${this.scroller.clientHeight + reach}px`;
    this.body.replaceChildren(...Array.from({ length: shown }, (_, at) => this.row(line, top + at)));
    const [listed, all] = [shown + hidden, line.values.length].map((each) => each.toLocaleString('en'));
    this.count.textContent = `${listed === all ? '' : `${listed} of `}${all} row${all === '1' ? '' : 's'}`;
  }

  private row(line: Line, at: number): HTMLElement {
    const value = line.values[at] ?? NaN;
    const cells = (line.ends ? (['start', 'end'] as const) : (['start'] as const)).map((bound) =>
      element('td', '', timeText(this.figure, line, at, bound)),
    );
    cells.push(
      Object.assign(element('td', Number.isNaN(value) ? 'number faint' : 'number', valueText(value)), {
        title: String(value),
      }),
    );
    if (line.notes) cells.push(element('td', 'faint', line.notes.words[line.notes.codes[at] ?? 0] ?? ''));
    return element('tr', at === this.marked ? 'marked' : '', ...cells);
  }
}
