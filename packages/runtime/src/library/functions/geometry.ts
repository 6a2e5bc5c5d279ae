import { shapeOf, type DEPTHS, type Shape } from '@odsl/model';
import {
  signature,
  type FunctionDeclaration,
  type FunctionGroup,
  type Members,
} from '../../declarations/declaration.js';
import { defineType, list, number, ofKind, receiver } from '../../declarations/parameters.js';
import { ListValue } from '../../values/list.js';
import { Geometry, hasShape, Point } from '../../values/point.js';
import { unwrap, type Value } from '../../values/value.js';

export const geometryOf = (shape: Shape): Point | Geometry =>
  shape.type === 'Point' ? new Point(shape.coordinates as [number, number]) : new Geometry(shape);

/** Converts lists and shapes to nested arrays, for `shapeOf` to validate. */
function toNestedArrays(value: Value): unknown {
  if (value instanceof ListValue) return value.map(toNestedArrays);
  return hasShape(value) && 'coordinates' in value.shape ? value.shape.coordinates : unwrap(value);
}

const depthOf = (part: unknown): number => (Array.isArray(part) ? 1 + depthOf(part[0]) : -1);

/** Builds a geometry from the existing parts `before` and new `parts`. A polygon's only ring need not be in a list. */
function makeGeometry(type: Shape['type'], parts: readonly Value[], before: readonly unknown[] = []): Geometry {
  if (type === 'GeometryCollection')
    return new Geometry(
      shapeOf({ type, geometries: [...before, ...parts.map((part) => hasShape(part) && part.shape)] }),
    );
  const given = parts.map(toNestedArrays);
  return new Geometry(
    shapeOf({ type, coordinates: [...before, ...(type === 'Polygon' && depthOf(given) === 1 ? [given] : given)] }),
  );
}

const partsOf = ({ shape }: Geometry): readonly unknown[] =>
  'geometries' in shape ? shape.geometries : shape.coordinates;

const place = defineType(
  'List or Geometry',
  (value) => value instanceof ListValue || hasShape(value),
  (value) => value,
);
const SQUARE = '[[0, 0], [2, 0], [2, 2], [0, 2], [0, 0]]';

const geometryConstructor = (
  name: Exclude<keyof typeof DEPTHS, 'Point' | 'Sphere'> | 'GeometryCollection',
  parts: string,
  sample: string,
): FunctionDeclaration => ({
  name,
  summary: `A geometry of ${parts}, as in GeoJSON, or an empty one.`,
  example: [`print Point(1, 1) intersects ${name}(${sample})`, 'true'],
  signatures: [
    signature([], 'Geometry', () => makeGeometry(name, [])),
    signature([list('parts', 'Its parts, as lists of coordinates or as other shapes.')], 'Geometry', (all) =>
      makeGeometry(name, [...all]),
    ),
  ],
});

export const GEOMETRIES: FunctionGroup = {
  title: 'Geometry',
  functions: [
    geometryConstructor('MultiPoint', 'points', '[[0, 0], [1, 1]]'),
    geometryConstructor('LineString', 'points that are joined', '[[0, 0], [2, 2]]'),
    geometryConstructor('MultiLineString', 'lines', '[LineString([[0, 0], [2, 2]])]'),
    geometryConstructor('Polygon', 'one closed ring, or of an outer ring and its holes', SQUARE),
    geometryConstructor('MultiPolygon', 'polygons', `[Polygon(${SQUARE})]`),
    geometryConstructor('GeometryCollection', 'any others', '[Point(1, 1)]'),
    {
      name: 'Sphere',
      summary: 'All that lies within an angle of a place on the Earth, in radians: kilometres / 6378.1.',
      example: ['print Point(4.9, 52.37) within Sphere([4.48, 51.92], 60 / 6378.1)', 'true'],
      signatures: [
        signature(
          [
            place('centre', 'A point, or its longitude and latitude as a list.'),
            number('radius', 'The angle from the centre, in radians.'),
          ],
          'Geometry',
          (centre, radius) => new Geometry(shapeOf({ type: 'Sphere', coordinates: toNestedArrays(centre), radius })),
        ),
      ],
    },
  ],
};

const listOfNested = (part: unknown): Value =>
  Array.isArray(part)
    ? ListValue.of(part.map(listOfNested))
    : typeof part === 'number'
      ? part
      : geometryOf(part as Shape);

const self = receiver(ofKind('Geometry'));

export const GEOMETRY: Members<'Geometry'> = {
  kind: 'Geometry',
  summary: 'A shape, for `within` and `intersects`.',
  properties: [
    {
      name: 'type',
      type: 'String',
      summary: 'Its GeoJSON type.',
      example: ['print LineString().type', 'LineString'],
      get: ({ shape }) => shape.type,
    },
    {
      name: 'coordinates',
      type: 'List',
      summary: "Its coordinates, or a collection's shapes.",
      example: ['print LineString([[0, 0], [2, 3]]).coordinates[1][1]', '3'],
      get: (geometry) => listOfNested(partsOf(geometry)),
    },
  ],
  methods: [
    {
      name: 'add',
      summary: 'Adds a point, a line, a ring or a shape, as its type takes them.',
      example: ['print LineString().add(0, 0).add(Point(2, 2)).coordinates.size', '2'],
      changes: true,
      signatures: [
        signature(
          [self, place('part', 'The part to add, as a list of coordinates or as a shape.')],
          'Geometry',
          (geometry, part) => makeGeometry(geometry.shape.type, [part], partsOf(geometry)),
        ),
        signature(
          [self, number('longitude', 'Degrees east.'), number('latitude', 'Degrees north.')],
          'Geometry',
          (geometry, x, y) => makeGeometry(geometry.shape.type, [new Point([x, y])], partsOf(geometry)),
        ),
      ],
    },
  ],
};
