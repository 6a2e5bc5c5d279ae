import { civilTime, DAY, HOUR, MINUTE, SECOND } from './civil.js';

export const padded = (value: number, width: number): string => String(value).padStart(width, '0');

/** ISO text. The time of day is left out at midnight unless `withTime`, and milliseconds are shown if there are any. */
export function formatWall(wall: number, withTime = false): string {
  const { year, month, day, hour, minute, second, millisecond } = civilTime(wall);
  const date = `${padded(year, 4)}-${padded(month, 2)}-${padded(day, 2)}`;
  if (!withTime && wall % DAY === 0) return date;
  const fraction = millisecond === 0 ? '' : `.${padded(millisecond, 3)}`;
  return `${date}T${padded(hour, 2)}:${padded(minute, 2)}:${padded(second, 2)}${fraction}`;
}

/** `+02:00`, with seconds for the local mean times of the past. */
export function formatOffset(offset: number): string {
  const size = Math.abs(offset);
  const parts = [Math.floor(size / HOUR), Math.floor(size / MINUTE) % 60, (size / SECOND) % 60];
  if (parts[2] === 0) parts.pop();
  return (offset < 0 ? '-' : '+') + parts.map((part) => padded(part, 2)).join(':');
}
