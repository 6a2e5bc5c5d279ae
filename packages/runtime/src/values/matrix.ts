import { PropertyHolder } from './object.js';

/** Numbers in labelled rows and columns, stored in row-major order. */
export class MatrixValue extends PropertyHolder {
  constructor(
    public rowLabels: readonly string[],
    public columnLabels: readonly string[],
    readonly numbers: Float64Array,
  ) {
    super();
  }

  static of(
    rowLabels: readonly string[],
    columnLabels: readonly string[],
    valueAt: (row: number, column: number) => number,
  ): MatrixValue {
    const { length } = columnLabels;
    const numbers = new Float64Array(rowLabels.length * length).map((_, at) =>
      valueAt(Math.floor(at / length), at % length),
    );
    return new MatrixValue(rowLabels, columnLabels, numbers);
  }

  get rows(): number {
    return this.rowLabels.length;
  }

  get columns(): number {
    return this.columnLabels.length;
  }

  at(row: number, column: number): number {
    return this.numbers[row * this.columns + column] as number;
  }

  row(row: number): number[] {
    return this.columnLabels.map((_, column) => this.at(row, column));
  }

  column(column: number): number[] {
    return this.rowLabels.map((_, row) => this.at(row, column));
  }

  clone(): MatrixValue {
    return new MatrixValue(this.rowLabels, this.columnLabels, this.numbers.slice()).takeProperties(this);
  }
}
