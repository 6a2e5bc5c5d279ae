import { Column } from './column.js';

/** The distinct values of a coded column. It only grows, so copies of the column can share it. */
interface Palette<Value> {
  readonly values: Value[];
  readonly codes: Map<unknown, number>;
  readonly keyOf: (value: Value) => unknown;
}

/** A column of values that are not numbers, such as statuses, held as codes. */
export class CodedColumn<Value> {
  private constructor(
    private readonly codes: Column,
    private readonly palette: Palette<Value>,
  ) {}

  static blank<Value>(length: number, keyOf: (value: Value) => unknown): CodedColumn<Value> {
    return new CodedColumn(Column.blank(length), { values: [], codes: new Map(), keyOf });
  }

  at(position: number): Value | undefined {
    const code = this.codes.at(position);
    return Number.isNaN(code) ? undefined : this.palette.values[code];
  }

  /** The position of the first entry that is not blank, or -1. */
  firstFilled(): number {
    return this.codes.view().findIndex((code) => !Number.isNaN(code));
  }

  set(position: number, value: Value | undefined): void {
    this.codes.set(position, this.codeOf(value));
  }

  push(value: Value | undefined): void {
    this.codes.push(this.codeOf(value));
  }

  insert(position: number, count: number): void {
    this.codes.insert(position, count);
  }

  /** A column with the same palette, whose codes `arrange` has sliced or reordered. */
  rearranged(arrange: (codes: Column) => Column): CodedColumn<Value> {
    return new CodedColumn(arrange(this.codes), this.palette);
  }

  private codeOf(value: Value | undefined): number {
    if (value === undefined) return NaN;
    const { values, codes, keyOf } = this.palette;
    const key = keyOf(value);
    let code = codes.get(key);
    if (code === undefined) codes.set(key, (code = values.push(value) - 1));
    return code;
  }
}
