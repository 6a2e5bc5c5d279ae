import { toDay, weekdayOnOrAfter } from '../time/civil.js';

/** Easter by the Julian calendar's rule, which the Orthodox churches follow. */
export function orthodoxEasterSunday(year: number): number {
  const julianLag = Math.floor(year / 100) - Math.floor(year / 400) - 2;
  const fullMoon = toDay(year, 3, 21) + ((19 * (year % 19) + 15) % 30) + julianLag;
  return weekdayOnOrAfter(fullMoon + 1, 6);
}

/** Western Easter: the Sunday after the first ecclesiastical full moon from 21 March on. */
export function easterSunday(year: number): number {
  const golden = (year % 19) + 1;
  const century = Math.floor(year / 100) + 1;
  const droppedLeapDays = Math.floor((3 * century) / 4) - 12;
  const lunarCorrection = Math.floor((8 * century + 5) / 25) - 5;
  let epact = (((11 * golden + 20 + lunarCorrection - droppedLeapDays) % 30) + 30) % 30;
  if (epact === 24 || (epact === 25 && golden > 11)) epact++;
  const fullMoon = epact > 23 ? 74 - epact : 44 - epact;
  return weekdayOnOrAfter(toDay(year, 3, fullMoon) + 1, 6);
}
