import Holidays from 'date-holidays';

// The library of public holidays. It has a module of its own so that the build can load it on demand.

/** The names of the countries by their codes, or of one country's regions. The library gives undefined for no regions. */
export const placesIn = (country?: string): Readonly<Record<string, string>> => ({
  ...(country === undefined ? new Holidays().getCountries('en') : new Holidays().getStates(country, 'en')),
});

/** The public holidays of some years. `start` and `end` are local times, counted as if in UTC. */
export function publicHolidays(
  country: string,
  region: string | undefined,
  years: readonly number[],
): { name: string; start: number; end: number }[] {
  const holidays = new Holidays(
    { country, ...(region && { state: region }) },
    { languages: ['en'], types: ['public'], timezone: 'UTC' },
  );
  return years
    .flatMap((year) => holidays.getHolidays(year))
    .map(({ name, start, end }) => ({ name, start: start.getTime(), end: end.getTime() }));
}
