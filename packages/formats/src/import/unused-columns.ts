import { listed, quote } from '@odsl/model';
import { cellText, isBlank, kindOf } from '../cells.js';
import { monthNamed } from '../dates.js';
import { note, warning, type Cell, type Note } from '../grid.js';
import type { Layout } from '../layout.js';
import type { OptionFormatter } from '../options.js';
import { countOf, mostly, nameOf, namesOf, originOf, referenceTo, textsOf } from './columns.js';
import type { Source } from './source.js';
import { isClock } from './time-texts.js';

export const ZONE_WORD = /^(UTC|GMT|BST|[CEW]ES?T|MES?Z|[ECMP][SD]T)$/;

/** Texts that vary with the time, and so are no keys. */
const saysTime = (text: string): boolean =>
  ZONE_WORD.test(text) ||
  isClock(text) ||
  monthNamed(text) !== undefined ||
  /^(mon|tue|wed|thu|fri|sat|sun)([a-z]*day)?$/i.test(text);

/** A number with a unit or a footnote's mark, such as `1.5%` or `395*`. */
const isDecoratedNumber = (text: string): boolean => /^[-+]?\d[\d.,]*\s?(\W{1,3}|\s[a-z]{1,2})$/i.test(text);

/** A column of text that may tell series apart, and two of its texts. */
export interface Variation {
  readonly layout: Layout;
  readonly index: number;
  readonly texts: readonly string[];
}

export const variationWarning = ({ layout, index, texts }: Variation, spell: OptionFormatter): Note =>
  warning(
    `${nameOf(layout, index)} varies, as in ${listed(
      texts.map((text) => quote(text)),
      'and',
    )}. If each is a series of its own, give ${spell('by', referenceTo(layout, index))}.`,
  );

/** Watches the columns that an import does not read, so that none is passed over without a word. */
export class UnusedColumns {
  private readonly used: ReadonlySet<number>;
  /** The columns that are empty in the first rows. */
  private blank: number[];
  /** Those of `blank`, and those beyond the header, that turned out to hold numbers. */
  private readonly late = new Set<number>();
  /** The columns of text that have had one text so far. */
  private steady: { readonly index: number; first?: Cell }[];
  private readonly varying: Variation[] = [];
  private readonly unused: readonly number[];

  constructor(
    private readonly source: Source,
    used: readonly number[],
  ) {
    const { layout } = source;
    this.used = new Set(used);
    this.unused = [...layout.names.keys()].filter((index) => !this.used.has(index));
    this.blank = this.unused.filter((index) => textsOf(layout, index).length === 0);
    const isKeyLike = (index: number): boolean =>
      mostly(
        textsOf(layout, index),
        (text) => ['text', 'code'].includes(kindOf(text)) && !saysTime(text) && !isDecoratedNumber(text),
      );
    this.steady = this.unused.filter((index) => isKeyLike(index)).map((index) => ({ index }));
  }

  see(cells: readonly Cell[]): void {
    for (let index = this.source.layout.names.length; index < cells.length; index++) this.seeLate(cells, index);
    for (const index of this.blank) this.seeLate(cells, index);
    for (const column of this.steady) {
      const cell = cells[column.index] ?? '';
      if (
        cell === column.first ||
        (isBlank(cell) && originOf(this.source.grid, column.index) === 'own') ||
        cellText(cell) === cellText((column.first ??= cell))
      )
        continue;
      if (kindOf(cell) === 'number' && countOf(this.source.layout, column.index, 'number') === 0)
        this.late.add(column.index);
      else
        this.varying.push({
          layout: this.source.layout,
          index: column.index,
          texts: [column.first, cell].map(cellText),
        });
      this.steady = this.steady.filter((each) => each !== column);
    }
  }

  private seeLate(cells: readonly Cell[], index: number): void {
    const cell = cells[index] ?? '';
    if (cell === '' || this.late.has(index) || this.used.has(index) || kindOf(cell) !== 'number') return;
    this.late.add(index);
    this.blank = this.blank.filter((each) => each !== index);
  }

  /** A column that has one text throughout this table, and another throughout some other table. */
  differenceFrom(other: UnusedColumns): Variation | undefined {
    const { layout } = this.source;
    const variations = this.steady.flatMap(({ index, first }) => {
      const twin = other.steady.find((each) => nameOf(other.source.layout, each.index) === nameOf(layout, index));
      return twin && cellText(twin.first) !== cellText(first)
        ? { layout, index, texts: [first, twin.first].map(cellText) }
        : [];
    });
    return (
      variations.find(({ index }) => originOf(this.source.grid, index) !== 'document') ??
      variations.find(({ texts }) => texts.every(({ length }) => length <= 20))
    );
  }

  /** Only where the rows make series could a column of text tell them apart. */
  *notes(makesSeries = true): Generator<Note> {
    const { layout, grid, options, isNamed, spell } = this.source;
    const isChosen = options.value !== undefined;
    const numeric = [...this.unused.filter((index) => countOf(layout, index, 'number') > 0), ...this.late];
    if (numeric[0] !== undefined) {
      const mayBeData = (index: number): boolean =>
        this.late.has(index) || (originOf(grid, index) === 'own' && index > 0);
      const advice = layout.isMelted
        ? ''
        : ` ${spell('value', referenceTo(layout, numeric[0]))} reads ${numeric.length > 1 ? 'the first' : 'it'}.`;
      yield (!isChosen && numeric.some(mayBeData) ? warning : note)(
        `It passed over the numbers in ${namesOf(layout, numeric)}.${advice}`,
      );
    }
    const rest = this.unused.filter(
      (index) => !numeric.includes(index) && layout.names[index] !== '' && originOf(grid, index) !== 'document',
    );
    const hasDecorated = rest.some((index) => mostly(textsOf(layout, index), isDecoratedNumber));
    if (rest.length > 0 && !isChosen && (!isNamed || hasDecorated))
      yield (hasDecorated ? warning : note)(
        `It passed over ${namesOf(layout, rest)}, for holding no ${hasDecorated ? 'plain ' : ''}numbers.`,
      );
    for (const variation of makesSeries ? this.varying.slice(0, 2) : []) yield variationWarning(variation, spell);
  }
}
