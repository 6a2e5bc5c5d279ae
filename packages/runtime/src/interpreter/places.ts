import type { Context } from '../declarations/context.js';
import { readOnly, readProperty, writeProperty } from '../library/members.js';
import { elementToChange, readElement, writeElement } from '../operators/elements.js';
import { problem } from '../problems.js';
import { Container, hold, release } from '../values/container.js';
import { CurveValue } from '../values/curve.js';
import { ObjectValue } from '../values/object.js';
import { Reference } from '../values/reference.js';
import { SeriesValue } from '../values/series.js';
import type { Value } from '../values/value.js';
import type { Site } from './site.js';

/**
 * Somewhere that a value is kept: a variable, or a path of properties and elements from one. A place walks its path
 * anew each time, so it stays right when a container on the way has been cloned since.
 */
export interface Place {
  get(): Value;
  set(value: Value): void;
  /** The value, cloned first if anything else holds it, so that it can be changed in place. */
  own(): Value;
}

const isShared = (value: Value): value is Value & Container => value instanceof Container && value.holders > 1;

/** Copy on write: if the value just read from `place` is shared, stores a clone there and returns the clone. */
export function cloneIfShared(place: Place, value: Value): Value {
  if (!isShared(value)) return value;
  const clone = value.clone();
  place.set(clone);
  return clone;
}

/** Holds the result of an expression. Changing it affects no variable. */
export class TemporaryPlace implements Place {
  constructor(private value: Value) {
    hold(value);
  }

  get(): Value {
    return this.value;
  }

  set(value: Value): void {
    hold(value);
    release(this.value);
    this.value = value;
  }

  own(): Value {
    return cloneIfShared(this, this.value);
  }
}

const SERIES_VIEWS: ReadonlySet<string> = new Set(['values', 'data', 'localValues', 'observations']);

export class PropertyPlace implements Place {
  constructor(
    private readonly parent: Place,
    private readonly name: string,
    private readonly context: Context,
    private readonly site: Site,
  ) {}

  get(): Value {
    return this.read(this.parent.get());
  }

  set(value: Value): void {
    const old = this.parent.own();
    const owner = old === null && isPath(this.parent) ? new ObjectValue() : old;
    const changed = this.site.attempt(() => writeProperty(owner, this.name, value, this.context));
    if (changed !== old) this.parent.set(changed);
  }

  own(): Value {
    const owner = this.parent.own();
    if (owner === null && isPath(this.parent)) return null;
    const value = this.read(owner);
    const reference = owner instanceof ObjectValue ? owner.property(this.name) : undefined;
    if (reference instanceof Reference && value instanceof Container) {
      const hint = `Read ${reference.toString()} into a variable, change that, and save it.`;
      throw this.site.locate(
        problem('readOnly', `${this.name} is a reference, so it cannot be changed from here`, hint),
      );
    }
    // Nothing holds a computed property, so a change to it would be lost.
    if (value instanceof Container && value.holders === 0) throw this.site.locate(readOnly(owner, this.name));
    return cloneIfShared(this, value);
  }

  /** If this property is a series' list of observations or a curve's `contracts`: the place of that series or curve. */
  viewed(): Place | undefined {
    const viewedType = this.name === 'contracts' ? CurveValue : SERIES_VIEWS.has(this.name) ? SeriesValue : undefined;
    return viewedType && this.parent.get() instanceof viewedType ? this.parent : undefined;
  }

  private read(owner: Value): Value {
    return this.site.attempt(() => readProperty(owner, this.name, this.context));
  }
}

export class ElementPlace implements Place {
  constructor(
    private readonly parent: Place,
    private readonly key: Value,
    private readonly site: Site,
    /** Needed only where the key may name a property, which the object's type may have rules for. */
    private readonly context?: Context,
  ) {}

  get(): Value {
    const owner = this.parent.get();
    return this.site.attempt(() => readElement(owner, this.key));
  }

  set(value: Value): void {
    const owner = this.ownParent();
    this.site.attempt(() => {
      const { key, context } = this;
      if (context && typeof key === 'string' && owner instanceof ObjectValue && owner.type)
        writeProperty(owner, key, value, context);
      else writeElement(owner, key, value);
    });
  }

  own(): Value {
    const owner = this.ownParent();
    return cloneIfShared(
      this,
      this.site.attempt(() => elementToChange(owner, this.key)),
    );
  }

  /** A write to `ts.values[i]` goes to the series, as a write to `ts[i]` does. */
  private ownParent(): Value {
    const viewed = this.parent instanceof PropertyPlace ? this.parent.viewed() : undefined;
    return (viewed ?? this.parent).own();
  }
}

/**
 * Whether a place is a property or an element. A missing one is created by a write below it: `a.b.c = 1` creates `b`.
 */
const isPath = (place: Place): boolean => place instanceof PropertyPlace || place instanceof ElementPlace;
