import { element } from './elements.js';

/** Must match the row height in the style sheet. */
const ROW_HEIGHT = 22;
/** Browsers cannot lay out an element much taller than this. A longer table scrolls several rows per row height. */
const MOST_HEIGHT = 8_000_000;

/** Scrolls a table of any length, of which only the rows in view are in the DOM. */
export class RowScroller {
  readonly root = element('div', 'rows');
  private readonly extent = element('div', '');
  private length = 0;
  /** The first row in view. It is kept apart from the scroll position, where one pixel may be several rows. */
  private first = 0;
  /** The scroll position that stands for `first`. */
  private position = 0;
  private wheeled = 0;

  /** `render` is called whenever other rows may have come into view. */
  constructor(
    private readonly table: HTMLTableElement,
    private readonly render: () => void,
  ) {
    this.extent.append(table);
    this.root.append(this.extent);
    this.root.addEventListener('scroll', () => {
      if (this.root.scrollTop === this.position) return;
      this.position = this.root.scrollTop;
      this.first = Math.round((this.position / this.reach) * this.hidden) || 0;
      render();
    });
    this.root.addEventListener('wheel', this.onWheel.bind(this), { passive: false });
    new ResizeObserver(() => {
      this.setLength(this.length);
    }).observe(this.root);
  }

  get top(): number {
    return Math.min(this.first, this.hidden);
  }

  /** The number of rows in view. */
  get shown(): number {
    const { tHead, tFoot } = this.table;
    const room = this.root.clientHeight - (tHead?.offsetHeight ?? 0) - (tFoot?.offsetHeight ?? 0);
    return Math.min(this.length, Math.max(1, Math.floor(room / ROW_HEIGHT)));
  }

  setLength(length: number, top = this.first): void {
    this.length = length;
    this.extent.style.height = `${this.root.clientHeight + this.reach}px`;
    this.scrollTo(top);
  }

  /** Scrolls no further than is needed to show a row. */
  reveal(row: number): void {
    this.scrollTo(Math.min(row, Math.max(this.top, row - this.shown + 1)));
  }

  scrollTo(top: number): void {
    this.first = Math.max(0, Math.min(top, this.hidden));
    this.root.scrollTop = (this.first / this.hidden) * this.reach || 0;
    this.position = this.root.scrollTop;
    this.render();
  }

  private get hidden(): number {
    return this.length - this.shown;
  }

  /** The distance that can be scrolled, in pixels. */
  private get reach(): number {
    return Math.min(MOST_HEIGHT, this.hidden * ROW_HEIGHT);
  }

  /** In a very long table the browser's own scrolling would jump over rows. */
  private onWheel(event: WheelEvent): void {
    if (this.reach < MOST_HEIGHT || event.shiftKey || Math.abs(event.deltaX) > Math.abs(event.deltaY)) return;
    event.preventDefault();
    const rows = Math.trunc((this.wheeled += event.deltaY) / ROW_HEIGHT);
    this.wheeled -= rows * ROW_HEIGHT;
    this.scrollTo(this.top + rows);
  }
}
