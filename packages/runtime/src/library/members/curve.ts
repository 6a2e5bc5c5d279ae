import { choose, Moment, resolveTenor, TENOR_TYPES } from '@odsl/model';
import { signature, type Members, type MethodDeclaration } from '../../declarations/declaration.js';
import { defineType, listOf, ofKind, receiver, scalar, take, text } from '../../declarations/parameters.js';
import { ContractList, ContractValue, CurveValue } from '../../values/curve.js';
import { ListValue } from '../../values/list.js';
import { contractFor, ONDATE } from '../functions/curves.js';
import { convertMethod } from './conversion.js';
import { DATE } from './date.js';
import { LIST } from './list.js';
import { label, precisionProperty, storedProperty } from './stored-property.js';

const OWNER = 'Curve(CurveDate("2024-10-15", "#REOMB"))';
const CURVE_LINES = `${ONDATE}curve = Curve(ondate).add("Q01", 42.5).add("M01", 40.5)\n`;
const self = receiver(ofKind('Curve'));

const contracts = defineType(
  'Contract or List',
  (value) => value instanceof ContractValue || value instanceof ListValue,
  (value, context) => (value instanceof ContractValue ? [value] : take(listOf(ofKind('Contract')), value, context)),
  { convertsItems: true },
);

const TENOR = text('tenor', 'A period code, such as `"M01"` or `"2025Q01"`.', 'period code');

function adder(
  name: string,
  summary: string,
  output: string,
  takes: (curve: CurveValue, contract: ContractValue) => boolean,
): MethodDeclaration {
  const add = (curve: CurveValue, given: readonly ContractValue[]): CurveValue =>
    given.reduce((all, contract) => (takes(all, contract) ? all.put(contract) : all), curve);
  return {
    name,
    summary,
    example: [`${CURVE_LINES}print curve.${name}(Contract(ondate, "2024M11", 1.5))["M01"]`, output],
    changes: true,
    signatures: [
      signature([self, contracts('contracts', 'One contract, or a list of them.')], 'Curve', add),
      signature([self, TENOR, scalar('value', "The contract's value.")], 'Curve', (curve, code, value, call) =>
        add(curve, [contractFor(curve.ondate, code, value, call)]),
      ),
    ],
  };
}

export const CURVE: Members<'Curve'> = {
  kind: 'Curve',
  summary:
    'The contracts of one date, with properties of any name. `curve["M01"]` gives a contract, or the missing value.',
  properties: [
    {
      name: 'contracts',
      type: 'Contracts',
      summary: 'Its contracts, by start of delivery.',
      example: [`${CURVE_LINES}print curve.contracts`, 'M01: 40.500000\nQ01: 42.500000'],
      get: (curve) => new ContractList(curve),
    },
    {
      name: 'size',
      type: 'Number',
      summary: 'The number of its contracts.',
      example: [`${CURVE_LINES}print curve.size`, '2'],
      get: (curve) => curve.contracts.length,
    },
    {
      name: 'ondate',
      type: 'CurveDate',
      summary: 'Its date.',
      example: [`${CURVE_LINES}print curve.ondate`, '2024-10-15'],
      get: ({ ondate }) => ondate,
    },
    {
      name: 'timezone',
      type: 'String',
      summary: 'The zone of its intraday tenors, which its curve date sets.',
      example: [`${CURVE_LINES}print curve.timezone`, 'UTC'],
      get: ({ ondate }) => ondate.deliveryZone.name,
    },
    storedProperty(OWNER, label('currency', 'The currency of its values. Setting it converts nothing.', 'EUR')),
    storedProperty(OWNER, label('units', 'The units of its values. Setting them converts nothing.', 'MWH')),
    precisionProperty(OWNER),
  ],
  methods: [
    convertMethod('Curve', [
      `${CURVE_LINES}curve.currency = "GBX"\nprint curve.convert("GBP", null)["M01"].value`,
      '0.405000',
    ]),
    adder('add', 'Adds contracts, in place of any for the same delivery.', 'M01: 1.500000', () => true),
    adder(
      'addNew',
      'Adds the contracts whose delivery it does not have yet.',
      'M01: 40.500000',
      (curve, { tenor }) => !curve.find(tenor.absolute),
    ),
    {
      name: 'contains',
      summary: 'Whether it has a contract of an absolute or a relative code.',
      example: [`${CURVE_LINES}print curve.contains("2025Q01")`, 'true'],
      signatures: [signature([self, TENOR], 'Boolean', (curve, code) => curve.find(code) !== undefined)],
    },
    {
      name: 'size',
      summary: 'The number of its contracts, as the property `size` gives.',
      example: [`${CURVE_LINES}print curve.size()`, '2'],
      signatures: [signature([self], 'Number', (curve) => curve.contracts.length)],
    },
  ],
};

export const CONTRACTS: Members<'Contracts'> = {
  kind: 'Contracts',
  summary: "A curve's contracts: a list that a period code can also index. Writing through it changes the curve.",
  properties: LIST.properties.map((each) => ({ ...each, get: (list, context) => each.get(list, context) })),
  methods: [
    ...LIST.methods.filter((method) => !method.changes),
    {
      name: 'filter',
      summary: 'The contracts of one `periodCodeType`.',
      example: [`${CURVE_LINES}print curve.contracts.filter("Quarter")`, 'Q01: 42.500000'],
      signatures: [
        signature(
          [receiver(ofKind('Contracts')), text('type', 'A type of period, such as `"Month"` or `"Quarter"`.')],
          'Contracts',
          ({ curve }, given, call) => {
            const type = call.about(1, () => choose(given, TENOR_TYPES, 'a type of period'));
            const kept = curve.contracts.filter(({ tenor }) => tenor.type === type);
            return new ContractList(
              kept.reduce((all, each) => all.put(each), new CurveValue(curve.ondate).takeProperties(curve)),
            );
          },
        ),
      ],
    },
  ],
};

export const CURVE_DATE: Members<'CurveDate'> = {
  kind: 'CurveDate',
  summary: 'The date of a curve. It is a `Date`, with an expiry calendar as well.',
  properties: [
    ...DATE.properties,
    {
      name: 'calendar',
      type: 'ExpiryCalendar',
      summary: 'Its expiry calendar.',
      example: [`${ONDATE}print ondate.calendar`, '#REOMB'],
      get: ({ calendar }) => calendar,
    },
  ],
  methods: [
    ...DATE.methods,
    {
      name: 'getExpiry',
      summary: 'The last date of trading for a period code.',
      example: [`${ONDATE}print ondate.getExpiry("2025Y")`, '2024-12-31'],
      signatures: [
        signature(
          [receiver(ofKind('CurveDate')), TENOR],
          'Date',
          (ondate, code, call) => new Moment(call.about(1, () => resolveTenor(code, ondate)).expiry),
        ),
      ],
    },
  ],
};

const REOMB = 'ExpiryCalendar("#REOMB")';

export const EXPIRY_CALENDAR: Members<'ExpiryCalendar'> = {
  kind: 'ExpiryCalendar',
  summary: 'Says when contracts stop trading, and when they deliver. Wherever one is taken, its name will do.',
  properties: [
    {
      name: 'code',
      type: 'String',
      summary: 'Its short name. Setting it also sets the name that it is saved under.',
      example: [`print ${REOMB}.code`, '#REOMB'],
      get: (calendar) => calendar.label.code,
      set: (calendar, value, context) =>
        calendar.labelled({ code: take(text, value, context), id: take(text, value, context) }),
    },
    {
      name: 'name',
      type: 'String',
      summary: 'Its name for people.',
      example: [`print ${REOMB}.name`, 'End of month, business days'],
      get: (calendar) => calendar.label.name,
      set: (calendar, value, context) => calendar.labelled({ name: take(text, value, context) }),
    },
    {
      name: 'rules',
      type: 'List<String>',
      summary: 'Its rules.',
      example: [`print ${REOMB}.rules[0]`, 'go back 1 day'],
      get: ({ rules }) => ListValue.of(rules),
    },
    {
      name: 'calendar',
      type: 'Calendar',
      summary: 'Its trading calendar.',
      example: [`print ${REOMB}.calendar`, 'BUSINESS'],
      get: ({ trading }) => trading,
    },
  ],
  methods: [
    {
      name: 'addRule',
      summary: 'Adds an expiry rule or a delivery rule.',
      example: [
        `rules = ${REOMB}.addRule("delivery starts on the 16th of the current month")\nprint Contract(CurveDate("2024-10-15", rules), "M01", 0).start`,
        '2024-11-16',
      ],
      changes: true,
      signatures: [
        signature(
          [receiver(ofKind('ExpiryCalendar')), text('rule', 'The rule, such as `"go back 3 days using calendar"`.')],
          'ExpiryCalendar',
          (calendar, rule, call) => call.about(1, () => calendar.withRule(rule)),
        ),
      ],
    },
  ],
};
