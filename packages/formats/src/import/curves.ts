import {
  absoluteName,
  civilDate,
  DAY,
  dayOf,
  DAYS,
  isMissing,
  listed,
  Moment,
  MONTH_PERIODS,
  numberHolding,
  plural,
  quote,
  someOf,
  Status,
  type Scalar,
} from '@odsl/model';
import { isBlank, kindOf, unescapeTextCell } from '../cells.js';
import { note, warning, type Note } from '../grid.js';
import { sameName } from '../layout.js';
import type { OptionFormatter } from '../options.js';
import { fileProblem } from '../problems.js';
import { datesOf, type Field } from '../table.js';
import { nameOf, referenceTo } from './columns.js';
import { contractReader, type Contract } from './contracts.js';
import { markerNotes } from './markers.js';
import { checkOneColumn, hasOwnCurveLayout, type Plan } from './plan.js';
import { placeOf, valueOf, type PointOrigin, type Points } from './points.js';
import { notesOf } from './reading-notes.js';
import { Reading } from './reading.js';
import { Rows } from './series-rows.js';
import { StatusReader } from './statuses.js';
import { orderedPoints, partsOfName, repeatNotes, strandsOf } from './strands.js';

/** One contract on one trading day. */
export interface ContractRow {
  readonly day: number;
  /** A period code, or in an export any code that comes with its dates. */
  readonly tenor: string;
  readonly value: Scalar;
  readonly status: Status;
  /** The row's cell in one of the other columns that an export has, such as `expiry`. It is null if it is empty. */
  extra(column: string): Field;
  place(): string;
}

export interface ImportedCurves {
  readonly sets: readonly { readonly name: readonly string[]; readonly contracts: readonly ContractRow[] }[];
  readonly notes: readonly Note[];
}

/** Reads tables that have a row for each trading day and contract. Each contract is first read as a series would be. */
export function importCurves(plans: readonly Plan[]): ImportedCurves {
  const [plan] = plans as [Plan];
  const { options, spell, keys, tenor } = plan;
  const readings = plans.map((each) => new Reading(each));
  const [strands, isOwn] = [strandsOf(readings), hasOwnCurveLayout(plan)];
  const contracts = contractsOf(plan, [...new Set(strands.map(({ key }) => key.at(-1) ?? ''))], isOwn);
  const sets = new Map<string, CurveRows>();
  const [unread, statuses, extras, all] = [
    new Map<string, number>(),
    new StatusReader(),
    new ExtraColumns(),
    [] as Points[],
  ];
  let [repeats, empty] = [0, 0];
  for (const strand of strands) {
    const text = strand.key.at(-1) ?? '';
    const contract = contracts.get(text);
    const ordered = orderedPoints(strand, true, (times) =>
      options.snap ? times.map((time) => dayOf(time) * DAY) : times,
    );
    const { points } = ordered;
    repeats += ordered.repeats;
    if (!contract) {
      if (!options.skipBad) throw notAContract(text, placeOf(points, 0), spell);
      unread.set(text, points.times.length);
      continue;
    }
    // As a key, the column of contracts stands for the product that is named before each.
    const name = partsOfName(
      keys.map((index, at) => (index === tenor ? contract.product : (strand.key[at] ?? ''))),
      strand.column,
    );
    const set = sets.get(JSON.stringify(name)) ?? new CurveRows(name, plan);
    sets.set(JSON.stringify(name), set);
    all.push(points);
    points.times.forEach((time, at) => {
      const [origin, value, place] = [points.originOf(at), valueOf(points, at), (): string => placeOf(points, at)];
      if (time % DAY !== 0)
        throw fileProblem(
          'badRow',
          place(),
          'The trading date has a time of day',
          `${spell('snap')} takes only its date.`,
        );
      if (isMissing(value) && !isOwn) empty++;
      else
        set.add(contract.product, {
          day: time / DAY,
          tenor: contract.codeOn(time / DAY),
          value,
          status: statuses.read(origin),
          extra: (column) => extras.read(origin, column),
          place,
        });
    });
  }
  plans.forEach(checkOneColumn);
  const filled = [...sets.values()].filter(({ contracts: { length } }) => length > 0);
  if (!filled[0])
    throw fileProblem(
      'malformed',
      plan.grid.name,
      'It has no contract with a value',
      'Check that it is the right file, and that it is whole.',
    );
  const skipped = [...unread.values()].reduce((sum, count) => sum + count, 0);
  const notes = [
    ...notesOf(readings),
    ...(isOwn ? [] : spellingNotes(contracts, filled)),
    ...filled.flatMap((set) => set.notes()).slice(0, 1),
  ];
  if (skipped > 0)
    notes.push(
      warning(
        `It passed over ${plural(skipped, 'row')}, for not knowing the contract: ${someOf([...unread.keys()].map(quote))}.`,
      ),
    );
  if (empty > 0) notes.push(note(`It passed over ${plural(empty, 'contract')} with no value.`));
  return { sets: filled, notes: [...notes, ...repeatNotes(repeats), ...markerNotes(all, spell)] };
}

/** Shows how the first contract of each kind was read. */
function* spellingNotes(
  contracts: ReadonlyMap<string, Contract | undefined>,
  sets: readonly CurveRows[],
): Generator<Note> {
  const [day, examples] = [sets[0]?.contracts[0]?.day ?? 0, new Map<string, string>()];
  for (const [text, contract] of contracts) {
    const code = contract?.codeOn(day) ?? '';
    const [kind, isRelative] = [code.replace(/\d/g, ''), /^[A-Z]+\d+$/i.test(code)];
    if (contract && (code !== text || isRelative) && !examples.has(kind))
      examples.set(kind, `${text} as ${isRelative ? 'counted from the trading date' : code}`);
  }
  if (examples.size > 0) yield note(`It read ${listed([...examples.values()], 'and')}.`);
  if ([...contracts.keys()].every((text) => /^[\d./-]+$/.test(text)) && sets.some((set) => set.skipsMonths))
    yield warning(
      'The contracts show only when they start, and were read as months. Quarters and years need names such as Q1-25 and Cal-25.',
    );
}

const notAContract = (text: string, place: string, spell: OptionFormatter): Error =>
  fileProblem(
    'badRow',
    place,
    `${quote(text)} is not a contract that is known`,
    kindOf(text) === 'date' && /^\d\d?[-/]\d\d?[-/]/.test(text)
      ? `Say which number is the month with ${spell('dateFormat')}.`
      : `Contracts look like Nov-24, Q1-25, Sum-25, Cal-25, 202411, X24 or 2024M11. ${spell('skipBad')} passes over the others.`,
  );

/** The contract for each text of the column. A date is its month if all dates are the first of one, and else its day. */
function contractsOf(
  { grid, options, layout, extras }: Plan,
  texts: readonly string[],
  isOwn: boolean,
): Map<string, Contract | undefined> {
  // A contract that comes with its own dates may have any code.
  const hasOwnDates = extras.some((index) => /^(absolute|expiry)$/i.test(nameOf(layout, index)));
  const read = hasOwnDates
    ? (text: string): Contract => ({ product: '', codeOn: () => text })
    : contractReader(texts, isOwn);
  const dated = texts.filter((text) => !read(text) && kindOf(text) === 'date');
  const days = (datesOf(dated, [], grid, options) ?? []).map((date) =>
    date instanceof Moment && date.time % DAY === 0 ? date.day : NaN,
  );
  const kind = days.every((day) => civilDate(day).day === 1) ? MONTH_PERIODS : DAYS;
  const codes = new Map(
    days.flatMap((day, at) => (Number.isNaN(day) ? [] : [[dated[at], absoluteName(kind, numberHolding(kind, day))]])),
  );
  return new Map(
    texts.map((text) => {
      const code = codes.get(text) ?? (isOwn ? text : undefined);
      return [text, read(text) ?? (code === undefined ? undefined : { product: '', codeOn: (): string => code })];
    }),
  );
}

/** The contracts of one set of curves. They may be named for several products, as long as no two deliver alike. */
class CurveRows {
  readonly contracts: ContractRow[] = [];
  private readonly productOf = new Map<string, string>();

  constructor(
    readonly name: readonly string[],
    private readonly plan: Plan,
  ) {}

  add(product: string, row: ContractRow): void {
    const id = `${row.day} ${row.tenor}`;
    const other = this.productOf.get(id) ?? product;
    if (other !== product)
      throw fileProblem(
        'ambiguous',
        row.place(),
        `${row.tenor} is there for ${quote(other)} and for ${quote(product)}`,
        `Give ${this.byProduct}.`,
      );
    this.productOf.set(id, product);
    this.contracts.push(row);
  }

  /** Whether the months of some day do not follow each other, as when they stand for the starts of longer contracts. */
  get skipsMonths(): boolean {
    const months = this.contracts.filter(
      ({ day, tenor }) => day === this.contracts[0]?.day && /^\d{4}M\d\d$/.test(tenor),
    );
    const numbers = months.map(({ tenor }) => Number(tenor.slice(0, 4)) * 12 + Number(tenor.slice(5)) - 1);
    return (
      numbers.length > 0 &&
      (Math.max(...numbers) - Math.min(...numbers) >= numbers.length || numbers.every((number) => number % 3 === 0))
    );
  }

  notes(): Note[] {
    const products = [...new Set(this.productOf.values())].filter(Boolean).map((product) => quote(product));
    return products.length > 1
      ? [warning(`One curve has the contracts of ${someOf(products)}. ${this.byProduct} makes a curve for each.`)]
      : [];
  }

  private get byProduct(): string {
    const { spell, layout, tenor } = this.plan;
    return spell('by', referenceTo(layout, tenor ?? 0));
  }
}

/** Types each extra column of a table as a whole, when it is first asked for. */
class ExtraColumns {
  private readonly tables = new Map<Rows, Map<string, readonly Field[]>>();

  read({ rows, row }: PointOrigin, name: string): Field {
    const columns = this.tables.get(rows) ?? new Map<string, readonly Field[]>();
    const column = columns.get(name) ?? typedColumn(rows, name);
    this.tables.set(rows, columns.set(name, column));
    return column[row] ?? null;
  }
}

function typedColumn({ plan, cells: rows }: Rows, name: string): Field[] {
  const index = plan.extras.find((each) => sameName(nameOf(plan.layout, each), name));
  const cells = index === undefined ? [] : rows.map((row) => row[index] ?? '');
  const dates = ['start', 'end', 'expiry'].includes(name) ? datesOf(cells, [], plan.grid, plan.options) : undefined;
  return dates ?? cells.map((cell) => (isBlank(cell) ? null : unescapeTextCell(cell)));
}
