import { noteAllocation } from '@odsl/model';
import { Container, hold, release } from './container.js';
import type { TypeValue } from './structures.js';
import type { Value } from './value.js';

/** A container with properties of any name. They are kept in a Map, so `__proto__` is a name like any other. */
export abstract class PropertyHolder extends Container {
  private readonly entries = new Map<string, Value>();
  /** The properties that have not been loaded yet. Each has null in `entries`. */
  private deferred: Map<string, () => Value> | undefined = undefined;

  property(name: string): Value | undefined {
    return this.deferred?.has(name) ? this.load(name) : this.entries.get(name);
  }

  /** Adds a property that is loaded when it is first used. Copies of this holder call `load` too. */
  deferProperty(name: string, load: () => Value): void {
    this.setProperty(name, null);
    (this.deferred ??= new Map()).set(name, load);
  }

  setProperty(name: string, value: Value): void {
    noteAllocation();
    hold(value);
    release(this.entries.get(name));
    this.entries.set(name, value);
    this.deferred?.delete(name);
  }

  /** Sorted, so that the order in which they were set never shows. */
  propertyNames(): string[] {
    return [...this.entries.keys()].sort();
  }

  /** In the order in which they were first set. */
  namesAsWritten(): string[] {
    return [...this.entries.keys()];
  }

  takeProperties(other: PropertyHolder): this {
    for (const [name, value] of other.entries) this.setProperty(name, value);
    for (const [name, load] of other.deferred ?? []) this.deferProperty(name, load);
    this.origin = other.origin;
    this.baseline = other.baseline;
    return this;
  }

  private load(name: string): Value | undefined {
    const value = this.deferred?.get(name)?.();
    if (value !== undefined) this.setProperty(name, value);
    return value;
  }
}

export class ObjectValue extends PropertyHolder {
  /** Its declared type, whose id is also its property `_type`. */
  type: TypeValue | undefined = undefined;
  /** The properties whose value is just their type's default. In a save, they must not replace stored values. */
  defaulted: readonly string[] = [];

  static of(properties: Iterable<readonly [string, Value]>): ObjectValue {
    const object = new ObjectValue();
    for (const [name, value] of properties) object.setProperty(name, value);
    return object;
  }

  clone(): ObjectValue {
    return Object.assign(new ObjectValue().takeProperties(this), { type: this.type, defaulted: this.defaulted });
  }
}

/** The result of a regression: an object of statistics, with a `predict` method. */
export class RegressionValue extends ObjectValue {
  override clone(): RegressionValue {
    return new RegressionValue().takeProperties(this);
  }
}
