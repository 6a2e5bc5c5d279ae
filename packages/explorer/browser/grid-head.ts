import { button, element } from '@odsl/chart/browser';
import type { Arranged, Arrangement, ColumnInfo } from '../src/protocol/index.js';

const STATISTICS = ['count', 'gaps', 'minimum', 'mean', 'maximum'] as const;
/** In characters: the room for a column's filter, and for its padding and the mark of its order. */
const [LEAST_WIDTH, SPARE_WIDTH] = [9, 4];

/** The headings of a table, which sort it, the filters below them, and the summary at its foot. */
export class GridHead {
  readonly head = element('thead', '');
  readonly foot = element('tfoot', '');
  readonly widths = element('colgroup', '');
  private readonly headings: HTMLElement[];
  private readonly filters: HTMLInputElement[];
  private sort: Arrangement['sort'];

  constructor(
    private readonly columns: readonly ColumnInfo[],
    before: Arrangement | undefined,
    private readonly onChange: () => void,
  ) {
    this.sort = before?.sort;
    this.headings = columns.map(({ heading, note, isNumeric }, at) => {
      const sorter = button('', '', () => {
        this.sortBy(at);
      });
      sorter.append(element('span', 'name', heading), element('span', 'faint note', note));
      sorter.title = `Sort by ${heading}`;
      return Object.assign(element('th', isNumeric ? 'number' : '', sorter), { scope: 'col' });
    });
    this.filters = columns.map(({ heading, filterHelp }, at) => {
      const input = element('input', '');
      input.addEventListener('input', onChange);
      const value = before?.filters[at] ?? '';
      return Object.assign(input, { value, placeholder: 'Filter', title: filterHelp, ariaLabel: `Filter ${heading}` });
    });
    this.head.classList.toggle(
      'has-notes',
      columns.some(({ note }) => note),
    );
    this.head.append(
      element('tr', '', ...this.headings, element('th', '')),
      element('tr', 'filters', ...this.filters.map((input) => element('td', '', input)), element('td', '')),
    );
  }

  get arrangement(): Arrangement {
    return { sort: this.sort, filters: this.filters.map(({ value }) => value) };
  }

  show({ summaries, filterErrors }: Arranged, { sort }: Arrangement): void {
    this.headings.forEach((heading, at) => {
      heading.ariaSort = sort?.column !== at ? null : sort.isDescending ? 'descending' : 'ascending';
    });
    this.filters.forEach((input, at) => (input.ariaInvalid = String(Boolean(filterErrors[at]))));
    // The names of the statistics stand in the first column without any, or else after the last.
    const labelled = summaries.includes(null) ? summaries.indexOf(null) : summaries.length;
    const rows = STATISTICS.map((name) =>
      [...summaries, null].map((summary, at) =>
        at === labelled ? element('th', 'faint', name) : element('td', 'number', summary?.[name] ?? ''),
      ),
    );
    this.foot.replaceChildren(...(summaries.some(Boolean) ? rows.map((cells) => element('tr', '', ...cells)) : []));
    const widths = this.columns.map(({ width }, at) => {
      const widest = Math.max(LEAST_WIDTH, width, ...Object.values(summaries[at] ?? {}).map(({ length }) => length));
      return `${widest + SPARE_WIDTH}ch`;
    });
    this.widths.replaceChildren(
      ...[...widths, labelled === summaries.length ? '12ch' : ''].map((width) => {
        const column = element('col', '');
        column.style.width = width;
        return column;
      }),
    );
  }

  /** Ascending, then descending, then as the data has it. */
  private sortBy(column: number): void {
    const { sort } = this;
    this.sort =
      sort?.column !== column
        ? { column, isDescending: false }
        : sort.isDescending
          ? undefined
          : { column, isDescending: true };
    this.onChange();
  }
}
