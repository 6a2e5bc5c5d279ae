import { sameName } from '@odsl/formats';
import { ObjectValue } from './object.js';
import type { Value } from './value.js';

/** The names of a table's columns in order, which all its rows share. */
export class Heading {
  private readonly resolvedNames: Map<string, string>;

  constructor(readonly names: readonly string[]) {
    this.resolvedNames = new Map(names.map((name) => [name, name]));
  }

  /** The column that matches `name` ignoring case, spaces and punctuation. Returns `name` if none or several match. */
  resolve(name: string): string {
    let column = this.resolvedNames.get(name);
    if (column === undefined) {
      const [only, other] = this.names.filter((each) => sameName(each, name));
      this.resolvedNames.set(name, (column = other === undefined ? (only ?? name) : name));
    }
    return column;
  }
}

/** An object whose properties are the cells of a row. */
export class RowValue extends ObjectValue {
  constructor(private heading = new Heading([])) {
    super();
  }

  get columns(): readonly string[] {
    return this.heading.names;
  }

  override property(name: string): Value | undefined {
    return super.property(name.startsWith('_') ? name : this.heading.resolve(name));
  }

  override setProperty(name: string, value: Value): void {
    const column = name.startsWith('_') ? name : this.heading.resolve(name);
    if (super.property(column) === undefined && !this.columns.includes(column))
      this.heading = new Heading([...this.columns, column]);
    super.setProperty(column, value);
  }

  override clone(): RowValue {
    return new RowValue(this.heading).takeProperties(this);
  }
}
