import { MODEL_PROBLEMS, OdslError, quote } from '../problems.js';

const NANOS = { days: 86_400e9, hours: 3_600e9, minutes: 60e9, seconds: 1e9, nanos: 1 } as const;
const EXACT_FIELDS = ['days', 'hours', 'minutes', 'seconds', 'nanos'] as const;
const FIELDS = ['years', 'months', ...EXACT_FIELDS] as const;

type Field = (typeof FIELDS)[number];
type Fields = Record<Field, number>;

const UNITS: ReadonlyMap<string, readonly [Field, number]> = new Map([
  ['Y', ['years', 1]],
  ['M', ['months', 1]],
  ['W', ['days', 7]],
  ['D', ['days', 1]],
  ['d', ['days', 1]],
  ['h', ['hours', 1]],
  ['m', ['minutes', 1]],
  ['min', ['minutes', 1]],
  ['s', ['seconds', 1]],
  ['ms', ['nanos', 1e6]],
  ['us', ['nanos', 1e3]],
  ['ns', ['nanos', 1]],
]);

const ISO = /^P(?=.)((?:\d+[YMWD])*)(?:T(?=.)((?:\d+[HM])*)(?:(\d+)(?:\.(\d{1,9}))?S)?)?$/;

/** The calendar on which a duration counts its days, such as business days. */
export interface DayCounter {
  readonly code: string;
  step(time: number, count: number): number;
}

const fieldsOf = (value: (field: Field) => number): Fields =>
  Object.fromEntries(FIELDS.map((field) => [field, value(field) + 0])) as Fields;

function refuse(message: string, hint: string): never {
  throw new OdslError(MODEL_PROBLEMS.badDuration, message, hint);
}

/** A length of time in the units that it was written with: `60h` has 60 hours and no days. All fields share a sign. */
export class Duration {
  constructor(
    readonly fields: Readonly<Fields>,
    readonly calendar?: DayCounter,
    /** For the time between two dates: how many whole calendar months it spans. */
    readonly spannedMonths?: number,
    /** Whether some of its days were written as weeks. */
    private readonly hasWeeks = false,
  ) {
    if (!FIELDS.every((field) => Number.isSafeInteger(fields[field]))) {
      refuse('The duration is too long', 'Check its numbers and units.');
    }
  }

  /** Reads a code such as `4h30m`, or its ISO 8601 form `PT4H30M`. */
  static parse(text: string): Duration {
    const [, sign, body = ''] = /^([+-]?)(.*)$/s.exec(text.trim()) ?? [];
    const [, date, clock = '', seconds = '0', fraction = ''] = ISO.exec(body) ?? [];
    const code = date === undefined ? body : `${date}${clock.toLowerCase()}${seconds}s${fraction.padEnd(9, '0')}ns`;
    const fields = fieldsOf(() => 0);
    for (let at = 0; at === 0 || at < code.length;) {
      const [part, amount, unit = ''] = /^(\d+)([A-Za-z]+)/.exec(code.slice(at)) ?? [];
      const [field, size] = UNITS.get(unit) ?? [];
      if (!part || !field || !size) {
        const units = 'Write whole numbers with the units Y, M, W, D, h, m, s, ms, us or ns, such as 1D6h.';
        throw new OdslError(MODEL_PROBLEMS.badDuration, `${quote(text)} is not a duration`, units).about(text);
      }
      fields[field] += Number(amount) * size;
      at += part.length;
    }
    return new Duration(fields, undefined, undefined, code.includes('W')).times(sign === '-' ? -1 : 1);
  }

  static ofDays(days: number): Duration {
    return new Duration(fieldsOf((field) => (field === 'days' ? days : 0)));
  }

  static elapsed(millis: number, spannedMonths: number): Duration {
    return new Duration(normaliseFields(0, BigInt(millis) * 1_000_000n), undefined, spannedMonths);
  }

  get totalMonths(): number {
    return this.fields.years * 12 + this.fields.months;
  }

  get days(): number {
    return this.fields.days;
  }

  /** The length of all but the years and months, with a day as 24 hours. */
  get nanos(): bigint {
    return EXACT_FIELDS.reduce((sum, field) => sum + BigInt(this.fields[field]) * BigInt(NANOS[field]), 0n);
  }

  /** The length of the units below a day, which must come to whole milliseconds. */
  clockMillis(): number {
    const { hours, minutes, seconds, nanos } = this.fields;
    if (nanos % 1e6 !== 0) refuse(`${this.toString()} is finer than a date`, 'A date counts whole milliseconds.');
    return ((hours * 60 + minutes) * 60 + seconds) * 1000 + nanos / 1e6;
  }

  /** The total length. Throws for a duration with months or a calendar, which has no fixed length. */
  exactNanos(): bigint {
    if (this.totalMonths === 0 && !this.calendar) return this.nanos;
    return refuse(`${this.toString()} has no fixed length`, 'Use days or hours, or add it to a date first.');
  }

  onCalendar(calendar: DayCounter): Duration {
    if (this.hasWeeks) refuse('Weeks cannot be counted on a calendar', 'Give the number of its days, such as 5D.');
    return new Duration(this.fields, calendar);
  }

  times(factor: number): Duration {
    if (!Number.isInteger(factor)) {
      refuse('A duration can only be multiplied by a whole number', 'Use a smaller unit, such as 90m for 1.5 * 1h.');
    }
    const spanned = Math.abs(factor) === 1 ? this.spannedMonths : undefined;
    const fields = fieldsOf((field) => this.fields[field] * factor);
    return new Duration(fields, this.calendar, spanned && spanned * factor, this.hasWeeks);
  }

  plus(other: Duration): Duration {
    if (this.calendar !== other.calendar) {
      refuse('Durations on different calendars cannot be combined', 'Add them to the date one after the other.');
    }
    const sum = fieldsOf((field) => this.fields[field] + other.fields[field]);
    const signs = new Set(FIELDS.map((field) => Math.sign(sum[field])));
    if (!signs.has(1) || !signs.has(-1))
      return new Duration(sum, this.calendar, undefined, this.hasWeeks || other.hasWeeks);
    const [months, nanos] = [this.totalMonths + other.totalMonths, this.nanos + other.nanos];
    if (months * Number(nanos) < 0 || this.calendar) {
      refuse('Months and days cannot be set off against each other', 'Add them to the date one after the other.');
    }
    return new Duration(normaliseFields(months, nanos));
  }

  equals(other: Duration): boolean {
    const sameCalendar = this.calendar?.code === other.calendar?.code;
    return sameCalendar && this.totalMonths === other.totalMonths && this.nanos === other.nanos;
  }

  compare(other: Duration): number {
    const onlyMonths = this.nanos === 0n && other.nanos === 0n;
    return onlyMonths ? this.totalMonths - other.totalMonths : Number(this.exactNanos() - other.exactNanos());
  }

  toString(): string {
    const { years, months, days, hours, minutes, seconds, nanos } = this.fields;
    const [fine, size] = nanos % 1e6 === 0 ? ['ms', 1e6] : nanos % 1e3 === 0 ? ['us', 1e3] : ['ns', 1];
    const units = ['Y', 'M', 'D', 'h', 'm', 's', fine];
    const amounts = [years, months, days, hours, minutes, seconds, nanos / size];
    const code = amounts.map((amount, at) => (amount === 0 ? '' : `${Math.abs(amount)}${units[at] ?? ''}`)).join('');
    return (amounts.some((amount) => amount < 0) ? '-' : '') + (code || '0s');
  }
}

function normaliseFields(months: number, nanos: bigint): Fields {
  const fields = fieldsOf(() => 0);
  fields.years = Math.trunc(months / 12) + 0;
  fields.months = (months % 12) + 0;
  let rest = nanos;
  for (const field of EXACT_FIELDS) {
    fields[field] = Number(rest / BigInt(NANOS[field]));
    rest %= BigInt(NANOS[field]);
  }
  return fields;
}
