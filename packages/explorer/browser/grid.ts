import { button, element, RowScroller } from '@odsl/chart/browser';
import { messageOf, type Arrangement, type Cell, type TableInfo } from '../src/protocol/index.js';
import { extension, oneAtATime } from './extension.js';
import { GridHead } from './grid-head.js';

/** This many rows on either side of those in view are fetched with them. */
const MARGIN = 100;

const counted = (count: number): string => `${count.toLocaleString('en')} row${count === 1 ? '' : 's'}`;

/** One table. It holds only the rows near those in view, and asks for others as it is scrolled. */
export class Grid {
  readonly root = element('section', 'grid');
  private readonly body = element('tbody', '');
  private readonly count = element('span', 'faint count');
  private readonly status = Object.assign(element('span', 'status'), { role: 'status' });
  private readonly head: GridHead;
  private readonly table: HTMLTableElement;
  private readonly scroller: RowScroller;
  private length = 0;
  private held: { readonly first: number; readonly rows: readonly (readonly Cell[])[] } | undefined;
  /** The row that the keys move from, and the other end of the selection. */
  private selection: { readonly cursor: number; readonly anchor: number } | undefined;
  private arranged: Arrangement | undefined;
  /** Rows are not fetched while the order is being changed, so none can come from the wrong one. */
  private readonly update = oneAtATime(() => this.attempt(() => this.fetch()));

  /** `before` is the table whose place this one takes. Its order, filters and position are kept if they fit. */
  constructor(
    private readonly index: number,
    private readonly info: TableInfo,
    private before: Grid | undefined,
  ) {
    const headings = ({ columns }: TableInfo): string => JSON.stringify(columns.map(({ heading }) => heading));
    if (before && headings(before.info) !== headings(info)) this.before = undefined;
    this.head = new GridHead(info.columns, this.before?.head.arrangement, this.update);
    this.table = element('table', '', this.head.widths, this.head.head, this.body, this.head.foot);
    Object.assign(this.table, { role: 'grid', ariaLabel: info.title, ariaMultiSelectable: 'true', tabIndex: 0 });
    this.table.addEventListener('keydown', this.onKey.bind(this));
    this.body.addEventListener('mousedown', this.onPress.bind(this));
    this.scroller = new RowScroller(this.table, this.render.bind(this));

    const action = (label: string, work: () => Promise<string | null>): HTMLElement =>
      button('', label, () => void this.attempt(work));
    const actions = [
      ...(info.isPlottable ? [action('Chart', () => extension.call('chart', null))] : []),
      action('Copy', () => this.copy(this.selection?.anchor !== this.selection?.cursor)),
      action('Export…', () => extension.call('exportTable', { table: index })),
    ];
    this.root.append(
      element('header', '', element('h1', '', info.title), element('div', 'actions', ...actions)),
      this.scroller.root,
      element('footer', '', this.count, this.status),
    );
    this.update();
  }

  private async attempt(work: () => Promise<string | null>): Promise<void> {
    try {
      const message = await work();
      if (message !== null) this.say(message, false);
    } catch (error) {
      this.say(messageOf(error), true);
    }
  }

  private say(message: string, isError: boolean): void {
    this.status.textContent = message;
    this.status.classList.toggle('error', isError);
  }

  private async fetch(): Promise<null> {
    const [{ arrangement }, { scroller, index: table }] = [this.head, this];
    if (JSON.stringify(arrangement) !== JSON.stringify(this.arranged)) {
      this.table.ariaBusy = 'true';
      const arranged = await extension.call('arrange', { table, ...arrangement });
      [this.arranged, this.length, this.held, this.selection] = [arrangement, arranged.length, undefined, undefined];
      this.head.show(arranged, arrangement);
      this.say(arranged.filterErrors.find(Boolean) ?? '', true);
      const share = this.length === this.info.length ? '' : `${this.length.toLocaleString('en')} of `;
      this.count.textContent = `${share}${counted(this.info.length)} ${this.info.description}`.trim();
      this.table.ariaRowCount = String(this.length + 2);
      scroller.setLength(this.length, this.before?.scroller.top ?? 0);
      this.before = undefined;
    }
    if (!this.holdsView()) {
      const first = Math.max(0, scroller.top - MARGIN);
      this.held = { first, rows: await extension.call('page', { table, first, count: scroller.shown + 2 * MARGIN }) };
      this.render();
    }
    this.table.ariaBusy = null;
    return null;
  }

  private holdsView(): boolean {
    const [{ held }, { top, shown }] = [this, this.scroller];
    return held !== undefined && top >= held.first && top + shown <= held.first + held.rows.length;
  }

  private render(): void {
    const [{ held }, { top, shown }] = [this, this.scroller];
    if (!held || !this.holdsView()) {
      if (this.arranged) this.update();
      return;
    }
    const rows = held.rows.slice(top - held.first, top - held.first + shown);
    this.body.replaceChildren(...rows.map((cells, at) => this.row(cells, top + at)));
    this.table.setAttribute('aria-activedescendant', this.body.querySelector('.cursor')?.id ?? '');
  }

  private row(cells: readonly Cell[], at: number): HTMLElement {
    const made = cells.map((cell, column) => {
      const [shown, title] = typeof cell === 'string' ? [cell, cell] : cell;
      const isNumeric = this.info.columns[column]?.isNumeric === true;
      return Object.assign(element('td', isNumeric ? `number${shown === 'missing' ? ' faint' : ''}` : '', shown), {
        title,
      });
    });
    const { cursor = -1, anchor = -1 } = this.selection ?? {};
    return Object.assign(element('tr', at === cursor ? 'cursor' : '', ...made, element('td', '')), {
      id: `row-${this.index}-${at}`,
      ariaRowIndex: String(at + 3),
      ariaSelected: String(at >= Math.min(cursor, anchor) && at <= Math.max(cursor, anchor)),
    });
  }

  private select(row: number, isExtending: boolean): void {
    const cursor = Math.max(0, Math.min(row, this.length - 1));
    this.selection = { cursor, anchor: isExtending ? (this.selection?.anchor ?? cursor) : cursor };
    this.scroller.reveal(cursor);
  }

  private onPress(event: MouseEvent): void {
    const row = (event.target as Element).closest('tr');
    if (!row) return;
    event.preventDefault();
    this.table.focus({ preventScroll: true });
    this.select(Number(row.ariaRowIndex) - 3, event.shiftKey);
  }

  private onKey(event: KeyboardEvent): void {
    if (event.target !== this.table || event.altKey) return;
    const [{ top, shown }, isCommand] = [this.scroller, event.ctrlKey || event.metaKey];
    const from = this.selection?.cursor ?? top - 1;
    const moves = {
      ArrowDown: from + 1,
      ArrowUp: from - 1,
      PageDown: from + shown,
      PageUp: from - shown,
      Home: 0,
      End: Infinity,
    };
    if (event.key in moves && !(isCommand && event.key.startsWith('Page')))
      this.select(moves[event.key as keyof typeof moves], event.shiftKey);
    else if (isCommand && event.key === 'c') void this.attempt(() => this.copy(true));
    else if ((isCommand && event.key === 'a') || event.key === 'Escape') {
      this.selection = isCommand ? { anchor: this.length - 1, cursor: 0 } : undefined;
      this.render();
    } else return;
    event.preventDefault();
    event.stopPropagation();
  }

  private copy(isSelectionOnly: boolean): Promise<string> {
    const { cursor = 0, anchor = this.length - 1 } = (isSelectionOnly ? this.selection : undefined) ?? {};
    const count = Math.min(this.length, Math.abs(cursor - anchor) + 1);
    return extension.call('copy', { table: this.index, first: Math.max(0, Math.min(cursor, anchor)), count });
  }
}
