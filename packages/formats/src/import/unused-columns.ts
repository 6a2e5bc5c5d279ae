import { listed, quote, someOf } from '@odsl/model';
import { cellText, isBlank, kindOf } from '../cells.js';
import { monthNamed } from '../dates.js';
import { note, warning, type Cell, type Note } from '../grid.js';
import { countOf, mostly, nameOf, originOf, referenceTo, textsOf } from './columns.js';
import type { Source } from './source.js';
import { isClock } from './time-columns.js';

export const ZONE_WORD = /^(UTC|GMT|BST|[CEW]ES?T|MES?Z|[ECMP][SD]T)$/;

/** Texts that vary with the time, and so are no keys. */
const saysTime = (text: string): boolean =>
  ZONE_WORD.test(text) ||
  isClock(text) ||
  monthNamed(text) !== undefined ||
  /^(mon|tue|wed|thu|fri|sat|sun)([a-z]*day)?$/i.test(text);

/** Watches the columns that an import does not read, so that none is passed over without a word. */
export class UnusedColumns {
  private readonly used: ReadonlySet<number>;
  /** The columns that are empty in the first rows. */
  private blank: number[];
  /** Those of `blank`, and those beyond the header, that turned out to hold numbers. */
  private readonly late = new Set<number>();
  /** The columns of text that have had one text so far. */
  private steady: { readonly index: number; first?: Cell }[];
  private readonly varying: { readonly index: number; readonly texts: readonly string[] }[] = [];
  private readonly unused: readonly number[];

  constructor(
    private readonly source: Source,
    used: readonly number[],
    /** Whether the rows make series, which a column of text could tell apart. */
    hasSeries: boolean,
  ) {
    const { layout } = source;
    this.used = new Set(used);
    this.unused = [...layout.names.keys()].filter((index) => !this.used.has(index));
    this.blank = this.unused.filter((index) => textsOf(layout, index).length === 0);
    const isKeyLike = (index: number): boolean =>
      mostly(textsOf(layout, index), (text) => ['text', 'code'].includes(kindOf(text)) && !saysTime(text));
    this.steady = this.unused.filter((index) => hasSeries && isKeyLike(index)).map((index) => ({ index }));
  }

  see(cells: readonly Cell[]): void {
    for (let index = this.source.layout.names.length; index < cells.length; index++) this.seeLate(cells, index);
    for (const index of this.blank) this.seeLate(cells, index);
    for (const column of this.steady) {
      const cell = cells[column.index] ?? '';
      if (cell === column.first || isBlank(cell) || cellText(cell) === cellText((column.first ??= cell))) continue;
      this.varying.push({ index: column.index, texts: [column.first, cell].map(cellText) });
      this.steady = this.steady.filter((each) => each !== column);
    }
  }

  private seeLate(cells: readonly Cell[], index: number): void {
    const cell = cells[index] ?? '';
    if (cell === '' || this.late.has(index) || this.used.has(index) || kindOf(cell) !== 'number') return;
    this.late.add(index);
    this.blank = this.blank.filter((each) => each !== index);
  }

  notes(): Note[] {
    const { layout, grid, options, spell } = this.source;
    const isChosen = options.value !== undefined && !layout.isMelted;
    const namesOf = (indexes: readonly number[]): string =>
      someOf(
        indexes.map((index) => nameOf(layout, index)),
        30,
      );
    const numeric = [...this.unused.filter((index) => countOf(layout, index, 'number') > 0), ...this.late];
    const rest = this.unused.filter(
      (index) => !numeric.includes(index) && layout.names[index] !== '' && originOf(grid, index) !== 'document',
    );
    const mayBeData = (index: number): boolean =>
      this.late.has(index) || (originOf(grid, index) === 'own' && index > 0);
    const reading = layout.isMelted
      ? ''
      : ` ${spell('value', referenceTo(layout, numeric[0] ?? 0))} reads ${numeric.length > 1 ? 'the first' : 'it'}.`;
    return [
      ...(numeric.length > 0
        ? [
            (!isChosen && !layout.isMelted && numeric.some(mayBeData) ? warning : note)(
              `It passed over the numbers in ${namesOf(numeric)}.${reading}`,
            ),
          ]
        : []),
      ...(rest.length > 0 && !isChosen ? [note(`It passed over ${namesOf(rest)}, for holding no numbers.`)] : []),
      ...this.varying.slice(0, 3).map(({ index, texts }) =>
        warning(
          `${nameOf(layout, index)} varies, as in ${listed(
            texts.map((text) => quote(text)),
            'and',
          )}. If each is a series of its own, give ${spell('by', referenceTo(layout, index))}.`,
        ),
      ),
    ];
  }
}
