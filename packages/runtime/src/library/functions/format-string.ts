import { quote, toFixed } from '@odsl/model';
import type { Context } from '../../declarations/context.js';
import { number, take, whole } from '../../declarations/parameters.js';
import { toText } from '../../printing/text.js';
import { problem } from '../../problems.js';
import type { Value } from '../../values/value.js';

const FIELD = /%([-+0,]*)(\d{0,3})(?:\.(\d{1,2}))?(.?)/gs;
const FORMS =
  'Fields are %s, %d and %f, with flags, a width and decimals as in %-10s, %05d or %,.2f. %% is a percent sign.';

/** Implements the commonly used subset of Java's `String.format`. */
export function formatString(format: string, values: readonly Value[], context: Context): string {
  let used = 0;
  const result = format.replace(
    FIELD,
    (field, flags: string, width: string, decimals: string | undefined, letter: string) => {
      if (field === '%%' || field === '%n') return field === '%n' ? '\n' : '%';
      if (!/^[sSdf]$/.test(letter))
        throw problem('badFormat', `${quote(field)} is not a field of a format`, FORMS).about(field);
      const value = values[used++];
      if (value === undefined)
        throw problem('badFormat', 'The format has more fields than values', 'Give several values as a list.');
      const places = decimals === undefined ? undefined : Number(decimals);
      const body = /s/i.test(letter)
        ? textField(value, letter, places, context)
        : numberField(value, letter, flags, places, context);
      if (flags.includes('-')) return body.padEnd(Number(width));
      const [, sign = '', digits = ''] = /^([+-]?)(.*)$/s.exec(body) ?? [];
      return flags.includes('0')
        ? sign + digits.padStart(Number(width) - sign.length, '0')
        : body.padStart(Number(width));
    },
  );
  if (used < values.length) throw problem('badFormat', 'The format has fewer fields than values', FORMS);
  return result;
}

function textField(value: Value, letter: string, length: number | undefined, { settings }: Context): string {
  const text = toText(value, settings.rounding).slice(0, length);
  return letter === 'S' ? text.toUpperCase() : text;
}

function numberField(
  value: Value,
  letter: string,
  flags: string,
  decimals: number | undefined,
  context: Context,
): string {
  const rounding = { decimals: letter === 'd' ? 0 : (decimals ?? 6), mode: context.settings.rounding.mode };
  const isInstant = typeof value === 'bigint' && letter === 'd';
  const amount = take(letter === 'd' && !isInstant ? whole : number, value, context);
  if (!Number.isFinite(amount)) return String(amount);
  const digits = isInstant ? String(value) : toFixed(amount, rounding);
  const grouped = flags.includes(',') ? digits.replace(/\d+/, (part) => BigInt(part).toLocaleString('en')) : digits;
  return flags.includes('+') && !grouped.startsWith('-') ? `+${grouped}` : grouped;
}
