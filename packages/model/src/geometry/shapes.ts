import { MODEL_PROBLEMS, OdslError } from '../problems.js';
import { booleanIntersects, booleanWithin } from './turf.js';

/** A longitude and a latitude. */
export type Position = readonly [number, number];
export type Coordinates = Position | readonly Coordinates[];

/** How deeply the positions of each GeoJSON type are nested in lists. A sphere is a centre with a radius in radians. */
export const DEPTHS = {
  Point: 0,
  Sphere: 0,
  MultiPoint: 1,
  LineString: 1,
  MultiLineString: 2,
  Polygon: 2,
  MultiPolygon: 3,
} as const;

export type Shape =
  | { readonly type: keyof typeof DEPTHS; readonly coordinates: Coordinates; readonly radius?: number }
  | { readonly type: 'GeometryCollection'; readonly geometries: readonly Shape[] };

const badShape = (message: string, hint: string): OdslError => new OdslError(MODEL_PROBLEMS.badShape, message, hint);

function validateCoordinates(given: unknown, depth: number, type: string): Coordinates {
  if (depth > 0 && Array.isArray(given)) return given.map((part) => validateCoordinates(part, depth - 1, type));
  const [x, y, more] = Array.isArray(given) ? (given as unknown[]) : [];
  if (Number.isFinite(x) && Number.isFinite(y) && more === undefined) return [x as number, y as number];
  throw badShape(
    `These are not the coordinates of a ${type}`,
    'Each position is [longitude, latitude], in lists as GeoJSON has them.',
  );
}

/** Validates GeoJSON, and returns its shape. */
export function shapeOf(json: unknown): Shape {
  const { type, coordinates, geometries, radius } = (json ?? {}) as Record<string, unknown>;
  if (type === 'GeometryCollection' && Array.isArray(geometries)) return { type, geometries: geometries.map(shapeOf) };
  const known = Object.keys(DEPTHS).find((each): each is keyof typeof DEPTHS => each === type);
  if (!known) throw badShape('This is not a geometry', 'Its type is one of GeoJSON, such as Point or Polygon.');
  const shape = { type: known, coordinates: validateCoordinates(coordinates, DEPTHS[known], known) };
  const rings = known === 'Polygon' ? shape.coordinates : known === 'MultiPolygon' ? shape.coordinates.flat(1) : [];
  if ((rings as Position[][]).some((ring) => ring.length < 4 || ring[0]?.join() !== ring.at(-1)?.join()))
    throw badShape(
      "A polygon's ring is not closed",
      'It needs four positions or more, and the last must be the first again.',
    );
  if (known !== 'Sphere') return shape;
  if (typeof radius === 'number' && radius >= 0) return { ...shape, radius };
  throw badShape('A sphere needs a radius of 0 or more', 'It is in radians: kilometres / 6378.1.');
}

/** The angle between two positions along a great circle, in radians. */
export function angleBetween([x1, y1]: Position, [x2, y2]: Position): number {
  const radians = Math.PI / 180;
  const haversine = (degrees: number): number => Math.sin((degrees * radians) / 2) ** 2;
  return (
    2 *
    Math.asin(
      Math.min(1, Math.sqrt(haversine(y2 - y1) + Math.cos(y1 * radians) * Math.cos(y2 * radians) * haversine(x2 - x1))),
    )
  );
}

/** Splits a shape into single points, lines, polygons and spheres. A line of one position becomes a point. */
function partsOf(shape: Shape): Exclude<Shape, { geometries: unknown }>[] {
  if (shape.type === 'GeometryCollection') return shape.geometries.flatMap(partsOf);
  const { type, coordinates } = shape;
  if (type.startsWith('Multi'))
    return (coordinates as Coordinates[]).flatMap((part) =>
      partsOf({ type: type.slice(5) as 'Point', coordinates: part }),
    );
  return type === 'LineString' && coordinates.length < 2
    ? partsOf({ type: 'MultiPoint', coordinates })
    : coordinates.length > 0
      ? [shape]
      : [];
}

type Turf = Parameters<typeof booleanWithin>[0];

/** Edges are straight in longitude and latitude. A point on an edge is within. */
export function relate(relation: 'within' | 'intersects', left: Shape, right: Shape): boolean {
  const holds = (part: ReturnType<typeof partsOf>[number], other: typeof part): boolean => {
    if (other.type === 'Sphere' && (part.type === 'Point' || (relation === 'within' && part.type !== 'Sphere'))) {
      const positions = ([part.coordinates] as unknown[]).flat(DEPTHS[part.type]) as Position[];
      return positions.every(
        (position) => angleBetween(position, other.coordinates as Position) <= (other.radius ?? 0),
      );
    }
    if (part.type === 'Sphere' || other.type === 'Sphere')
      throw badShape(
        `Whether a ${part.type} ${relation === 'within' ? 'is within' : relation} a ${other.type} is not worked out`,
        'Use a sphere on the right of `within`.',
      );
    const [a, b] = [part, other] as unknown as [Turf, Turf];
    if (relation === 'intersects' || part.type === 'Point') return booleanIntersects(a, b);
    return DEPTHS[part.type] <= DEPTHS[other.type] && booleanWithin(a, b);
  };
  const [parts, others] = [partsOf(left), partsOf(right)];
  const meets = (part: (typeof parts)[number]): boolean => others.some((other) => holds(part, other));
  return relation === 'within' ? parts.length > 0 && parts.every(meets) : parts.some(meets);
}
