// A module of its own, so that the build can load the library on demand.

export { booleanIntersects } from '@turf/boolean-intersects';
export { booleanWithin } from '@turf/boolean-within';
