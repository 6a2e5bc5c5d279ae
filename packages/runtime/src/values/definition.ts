import { PropertyHolder } from './object.js';

export type DefinitionKind = 'SmartTimeSeries' | 'EventTimeSeries' | 'SmartCurve' | 'EventCurve';

/** A recipe for a series or for curves. It holds no observations, and consists only of its properties. */
export class Definition extends PropertyHolder {
  constructor(readonly kind: DefinitionKind) {
    super();
  }

  text(name: string): string | undefined {
    const value = this.property(name);
    return typeof value === 'string' ? value : undefined;
  }

  clone(): Definition {
    return new Definition(this.kind).takeProperties(this);
  }
}

/** The name by which a smart expression reads its definition's base. */
export const BASE_INPUT = 'BASE';
