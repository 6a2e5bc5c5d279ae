/** A place, as in GeoJSON. */
export class Point {
  constructor(readonly coordinates: readonly [number, number]) {}
}
