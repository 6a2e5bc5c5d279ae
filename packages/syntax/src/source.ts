/** A place in a text, counted from 1. Columns count UTF-16 code units, as editors do. */
export interface Position {
  readonly line: number;
  readonly column: number;
}

/** A script's text, under the name that its errors are reported with. */
export class Source {
  private lineStarts: number[] | undefined;

  constructor(
    readonly name: string,
    readonly text: string,
    /** The number of its first line, if it is a part of a longer text. */
    private readonly firstLine = 1,
  ) {}

  positionAt(offset: number): Position {
    const starts = this.starts();
    let [index, end] = [0, starts.length];
    while (end - index > 1) {
      const middle = (index + end) >>> 1;
      if ((starts[middle] as number) <= offset) index = middle;
      else end = middle;
    }
    return { line: index + this.firstLine, column: offset - (starts[index] ?? 0) + 1 };
  }

  /** The text of a line, without its line end. */
  line(number: number): string {
    const starts = this.starts();
    return this.text.slice(starts[number - this.firstLine], starts[number - this.firstLine + 1]).replace(/\r?\n?$/, '');
  }

  private starts(): number[] {
    this.lineStarts ??= [0, ...Array.from(this.text.matchAll(/\r\n?|\n/g), (end) => end.index + end[0].length)];
    return this.lineStarts;
  }
}
