import {
  CurveDate,
  ExpiryCalendar,
  findCalendar,
  findReservedCalendar,
  resolveTenor,
  type Moment,
  type Scalar,
  type Tenor,
} from '@odsl/model';
import type { Call } from '../../declarations/context.js';
import { signature, type FunctionGroup } from '../../declarations/declaration.js';
import {
  deliveryTime,
  expiryCalendar,
  holidays,
  ofKind,
  orNull,
  scalar,
  take,
  text,
  writtenDay,
  zone,
} from '../../declarations/parameters.js';
import { expiryCalendarNamed } from '../../persistence/calendars.js';
import { keyOf, readStore } from '../../persistence/items.js';
import { problem } from '../../problems.js';
import { ContractValue, CurveValue } from '../../values/curve.js';

export const ONDATE = 'ondate = CurveDate("2024-10-15", "#REOMB")\n';

const ondate = ofKind('CurveDate')('ondate', 'The date that it is valued on.');

export const contractFor = (on: CurveDate, code: string, value: Scalar, call: Call): ContractValue =>
  new ContractValue(
    on,
    call.about(1, () => resolveTenor(code, on)),
    value,
  );

function withDates(
  on: CurveDate,
  tenor: Omit<Tenor, 'start' | 'end'>,
  value: Scalar,
  start: Moment,
  end: Moment,
): ContractValue {
  if (start.time <= end.time) return new ContractValue(on, { ...tenor, start: start.time, end: end.time }, value);
  throw problem('badValue', 'The delivery ends before it starts', 'Give its first date, and then its last.');
}

/** Looks a name up as an expiry calendar. The name of a trading calendar gives a new expiry calendar based on it. */
function expiryCalendarOf(name: string, call: Call): ExpiryCalendar {
  const isSaved = (service: 'expiry' | 'calendar'): boolean =>
    readStore(call, (view) => view.catalogue.find(keyOf(service, name)) !== undefined);
  const isTrading =
    findReservedCalendar(name) !== undefined ||
    (findCalendar(name) ? !isSaved('expiry') : !name.startsWith('#') && !isSaved('expiry') && isSaved('calendar'));
  return isTrading ? ExpiryCalendar.of(take(holidays, name, call)) : expiryCalendarNamed(name, call);
}

const TRADING = holidays('trading', 'The holiday calendar of the days on which contracts trade.');
const DATE = writtenDay('date', 'The day of valuation.');
const CALENDAR = expiryCalendar('calendar', 'The expiry calendar, which turns period codes into dates.');
const TENOR = text('tenor', 'The period code, such as `"M01"` or `"2025Q01"`.', 'period code');
const VALUE = scalar('value', "The contract's value, such as its price.");
const START = deliveryTime('start', 'The first date or instant of delivery.');
const END = deliveryTime('end', 'The last date or instant of delivery.');

export const CURVES: FunctionGroup = {
  title: 'Curves',
  functions: [
    {
      name: 'ExpiryCalendar',
      summary: 'The expiry calendar of a name, or a new one on a trading calendar and perhaps a delivery calendar.',
      example: [
        'rules = ExpiryCalendar(BusinessCalendar()).addRule("go back 3 days using calendar")\nprint CurveDate("2024-01-02", rules).getExpiry("2024M10")',
        '2024-09-26',
      ],
      signatures: [
        signature(
          [text('code', 'The name of a built-in or a saved expiry calendar, or of a trading calendar.')],
          'ExpiryCalendar',
          expiryCalendarOf,
        ),
        signature([TRADING], 'ExpiryCalendar', (trading) => ExpiryCalendar.of(trading)),
        signature(
          [TRADING, holidays('delivery', 'The holiday calendar of the days on which contracts deliver.')],
          'ExpiryCalendar',
          (trading, delivery) => ExpiryCalendar.of(trading, delivery),
        ),
      ],
    },
    {
      name: 'CurveDate',
      summary:
        'The day that a curve is valued on, with its expiry calendar. The time zone is that of its intraday tenors.',
      example: [`${ONDATE}print ondate.getExpiry("M01")`, '2024-10-31'],
      signatures: [
        signature([DATE, CALENDAR], 'CurveDate', (day, calendar) => new CurveDate(day, calendar)),
        signature(
          [DATE, CALENDAR, zone('timezone', 'The time zone of its intraday tenors.')],
          'CurveDate',
          (day, calendar, clock) => new CurveDate(day, calendar, clock),
        ),
      ],
    },
    {
      name: 'Curve',
      summary: 'A curve with no contracts yet.',
      example: [`${ONDATE}print Curve(ondate).add("2024M11", 38.5).contracts`, 'M01: 38.500000'],
      signatures: [signature([ondate], 'Curve', (on) => new CurveValue(on))],
    },
    {
      name: 'Contract',
      summary:
        'The value of a period code. It may be given its own delivery dates, or be a custom period with all its dates.',
      example: [`${ONDATE}print Contract(ondate, "Q01", 40).absolute`, '2025Q01'],
      signatures: [
        signature([ondate, TENOR, VALUE], 'Contract', contractFor),
        signature([ondate, TENOR, VALUE, START, END], 'Contract', (on, code, value, start, end, call) =>
          withDates(on, contractFor(on, code, value, call).tenor, value, start, end),
        ),
        signature(
          [
            ondate,
            TENOR,
            VALUE,
            orNull(text)('absolute', 'The absolute code of the custom period, or null to use `tenor`.'),
            START,
            END,
            deliveryTime('expiry', 'The last date of trading.'),
          ],
          'Contract',
          (on, relative, value, absolute, start, end, expiry) =>
            withDates(
              on,
              { type: 'Custom', relative, absolute: absolute ?? relative, expiry: expiry.time },
              value,
              start,
              end,
            ),
        ),
      ],
    },
  ],
};
