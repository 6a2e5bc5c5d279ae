import { noteAllocation } from '@odsl/model';
import { Container, hold, release } from './container.js';
import type { TypeValue } from './structures.js';
import type { Value } from './value.js';

/** A container with properties of the script's choosing. They are in a map, so `__proto__` is a name like any other. */
export abstract class PropertyHolder extends Container {
  private readonly entries = new Map<string, Value>();

  property(name: string): Value | undefined {
    return this.entries.get(name);
  }

  setProperty(name: string, value: Value): void {
    noteAllocation();
    hold(value);
    release(this.entries.get(name));
    this.entries.set(name, value);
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
    this.origin = other.origin;
    return this;
  }
}

export class ObjectValue extends PropertyHolder {
  /** Its declared type, whose id is also its property `_type`. */
  type: TypeValue | undefined = undefined;
  /** The properties that have only their type's default, which must not replace a stored value. */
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

/** The result of a regression: an object of figures, with a method to predict by them. */
export class RegressionValue extends ObjectValue {
  override clone(): RegressionValue {
    return new RegressionValue().takeProperties(this);
  }
}
