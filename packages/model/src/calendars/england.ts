import { BUSINESS, HolidayCalendar } from './holiday.js';

const SUBSTITUTED = 'on Saturday shift 2 days and on Sunday shift 2 days';

const RULES = [
  "1st of January named 'New Year's Day' from 1974 on Saturday shift 2 days and on Sunday shift 1 day",
  'Good Friday',
  'Easter Monday',
  ...['from 1978 to 1994', 'from 1996 to 2019', 'from 2021'].map(
    (years) => `First Monday in May named 'Early May Bank Holiday' ${years}`,
  ),
  ...['to 1976', 'from 1978 to 2001', 'from 2003 to 2011', 'from 2013 to 2021', 'from 2023'].map(
    (years) => `Last Monday in May named 'Spring Bank Holiday' ${years}`,
  ),
  "Last Monday in August named 'Summer Bank Holiday'",
  `25th of December named 'Christmas Day' ${SUBSTITUTED}`,
  `26th of December named 'Boxing Day' ${SUBSTITUTED}`,
];

/** Days that were added or moved by proclamation. */
const ONE_OFFS: readonly (readonly [day: string, year: number, name: string])[] = [
  ['14th of November', 1973, 'Royal Wedding'],
  ['6th of June', 1977, 'Spring Bank Holiday'],
  ['7th of June', 1977, 'Silver Jubilee'],
  ['29th of July', 1981, 'Royal Wedding'],
  ['8th of May', 1995, 'Early May Bank Holiday'],
  ['31st of December', 1999, 'Millennium'],
  ['3rd of June', 2002, 'Golden Jubilee'],
  ['4th of June', 2002, 'Spring Bank Holiday'],
  ['29th of April', 2011, 'Royal Wedding'],
  ['4th of June', 2012, 'Spring Bank Holiday'],
  ['5th of June', 2012, 'Diamond Jubilee'],
  ['8th of May', 2020, 'Early May Bank Holiday'],
  ['2nd of June', 2022, 'Spring Bank Holiday'],
  ['3rd of June', 2022, 'Platinum Jubilee'],
  ['19th of September', 2022, 'State Funeral of Queen Elizabeth II'],
  ['8th of May', 2023, 'Coronation of King Charles III'],
];

/** The bank holidays of England and Wales since the Act of 1971. Earlier years get the rules of that year. */
export function englandAndWales(): HolidayCalendar {
  const oneOffs = ONE_OFFS.map(([day, year, name]) => `${day} named '${name}' from ${year} to ${year}`);
  return HolidayCalendar.of([...BUSINESS.rules, ...RULES, ...oneOffs], { code: '#HENG', name: 'England and Wales' });
}
