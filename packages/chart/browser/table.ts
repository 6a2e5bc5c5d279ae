import { timeText, valueText, zoneOf } from '../src/axes.js';
import { positionAt, positionsIn, type Figure, type Line, type Span } from '../src/lines.js';
import { element } from './elements.js';
import { RowScroller } from './row-scroller.js';

const hasEnds = ({ ends, points }: Line): boolean => ends !== undefined && !points;

/** Lists the points of one line that lie in the visible span. */
export class Table {
  private readonly head = element('thead', '');
  private readonly body = element('tbody', '');
  private readonly count = element('footer', 'faint');
  private readonly scroller = new RowScroller(element('table', '', this.head, this.body), () => {
    this.render();
  });
  readonly root = element('aside', '', this.scroller.root, this.count);
  private line: Line | undefined;
  private span: Span;
  /** The index of the first point in the span. */
  private first = 0;
  private marked = -1;

  constructor(private readonly figure: Figure) {
    this.span = figure.span;
    this.scroller.root.tabIndex = 0;
  }

  list(line: Line): void {
    this.line = line;
    const zone = zoneOf(this.figure, line);
    const times = line.nanos ? ['Valid', 'Expiry'] : hasEnds(line) ? ['Start', 'End'] : [zone ? 'Time' : 'Date'];
    this.head.replaceChildren(
      element(
        'tr',
        '',
        ...times.map((each) => element('th', '', zone ? `${each} (${zone})` : each)),
        element('th', 'number', line.name),
        ...(line.notes ? [element('th', '', line.notes.heading)] : []),
      ),
    );
    this.limitTo(this.span);
  }

  limitTo(span: Span): void {
    if (!this.line) return;
    const [first, end] = positionsIn(this.line, (this.span = span));
    const top = first === this.first ? this.scroller.top : 0;
    this.first = first;
    this.scroller.setLength(end - first, top);
    const [listed, all] = [end - first, this.line.values.length].map((each) => each.toLocaleString('en'));
    this.count.textContent = `${listed === all ? '' : `${listed} of `}${all} row${all === '1' ? '' : 's'}`;
  }

  /** Highlights the row at a place on the time axis, and scrolls it into view. */
  mark(place: number | undefined): void {
    if (!this.line) return;
    this.marked = place === undefined ? -1 : positionAt(this.line, place);
    const [row, { top, shown }] = [this.marked - this.first, this.scroller];
    this.scroller.scrollTo(this.marked >= 0 && (row < top || row >= top + shown) ? row - (shown >> 1) : top);
  }

  private render(): void {
    const { line, first, scroller } = this;
    if (line)
      this.body.replaceChildren(
        ...Array.from({ length: scroller.shown }, (_, at) => this.row(line, first + scroller.top + at)),
      );
  }

  private row(line: Line, at: number): HTMLElement {
    const value = line.values[at] ?? NaN;
    const cells = (hasEnds(line) ? (['start', 'end'] as const) : (['start'] as const)).map((bound) =>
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
