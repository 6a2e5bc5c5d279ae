/** A currency and a unit as one label, such as `EUR/MWH`. Either is left out if it is not a string. */
export const measureLabel = (currency: unknown, units: unknown): string =>
  [currency, units].filter((each) => typeof each === 'string').join('/');
