import type { Shape } from '@odsl/model';

/** A place, as in GeoJSON. */
export class Point {
  constructor(readonly coordinates: readonly [number, number]) {}

  get shape(): Shape {
    return { type: 'Point', coordinates: this.coordinates };
  }
}

/** Any shape other than a point. It is immutable. */
export class Geometry {
  constructor(readonly shape: Shape) {}
}

export const hasShape = (value: unknown): value is Point | Geometry =>
  value instanceof Point || value instanceof Geometry;
