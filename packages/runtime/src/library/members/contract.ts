import { endOf, Moment, type Tenor } from '@odsl/model';
import {
  signature,
  type Members,
  type MethodDeclaration,
  type PropertyDeclaration,
  type TypeName,
} from '../../declarations/declaration.js';
import { ofKind, receiver, scalar, take } from '../../declarations/parameters.js';
import type { ContractValue } from '../../values/curve.js';
import type { Value } from '../../values/value.js';
import { ONDATE } from '../functions/curves.js';
import { status } from './observation.js';
import { SCALAR_METHODS } from './scalar.js';

const CONTRACT_LINE = `${ONDATE}contract = Contract(ondate, "M02", 40)\n`;

function readOnlyProperty(
  name: string,
  type: TypeName,
  summary: string,
  output: string,
  get: (contract: ContractValue) => Value,
): PropertyDeclaration<ContractValue> {
  return { name, type, summary, example: [`${CONTRACT_LINE}print contract.${name}`, output], get };
}

function relation(
  name: string,
  summary: string,
  other: string,
  holds: (own: Tenor, theirs: Tenor) => boolean,
): MethodDeclaration {
  const contract = ofKind('Contract');
  return {
    name,
    summary,
    example: [`${CONTRACT_LINE}print contract.${name}(Contract(ondate, "${other}", 0))`, 'true'],
    signatures: [
      signature([receiver(contract), contract('other', 'The contract to compare it with.')], 'Boolean', (own, theirs) =>
        holds(own.tenor, theirs.tenor),
      ),
    ],
  };
}

export const CONTRACT: Members<'Contract'> = {
  kind: 'Contract',
  summary:
    'The value of one delivery period. It acts as that value in arithmetic and comparisons, and takes properties of any name.',
  properties: [
    {
      name: 'value',
      type: 'Scalar',
      summary: 'Its value.',
      example: [`${CONTRACT_LINE}contract.value = 41\nprint contract`, 'M02: 41'],
      get: ({ value }) => value,
      set: (contract, value, context) => Object.assign(contract, { value: take(scalar, value, context) }),
    },
    {
      name: 'status',
      type: 'Status',
      summary: 'Its statuses, as an observation has them.',
      example: [`${CONTRACT_LINE}contract.status.source = "Implied"\nprint contract.status.source`, 'IMPLIED'],
      get: (contract) => contract.status,
      set: (contract, value, context) => Object.assign(contract, { status: take(status, value, context) }),
    },
    readOnlyProperty('ondate', 'CurveDate', 'The date that it is valued on.', '2024-10-15', ({ ondate }) => ondate),
    readOnlyProperty('absolute', 'String', 'Its absolute period code.', '2024M12', ({ tenor }) => tenor.absolute),
    readOnlyProperty('relative', 'String', 'Its relative period code.', 'M02', ({ tenor }) => tenor.relative),
    readOnlyProperty('tenor', 'String', 'The same as `relative`.', 'M02', ({ tenor }) => tenor.relative),
    readOnlyProperty('periodCodeType', 'String', 'The type of its period.', 'Month', ({ tenor }) => tenor.type),
    readOnlyProperty(
      'start',
      'Date',
      'The first date of delivery, or the first instant of a gas or intraday period.',
      '2024-12-01',
      ({ tenor }) => new Moment(tenor.start),
    ),
    readOnlyProperty(
      'end',
      'Date',
      'The last date of delivery, or the last second of a gas or intraday period.',
      '2024-12-31',
      ({ tenor }) => new Moment(tenor.end),
    ),
    readOnlyProperty(
      'expiry',
      'Date',
      'The last date of trading.',
      '2024-11-30',
      ({ tenor }) => new Moment(tenor.expiry),
    ),
  ],
  methods: [
    ...SCALAR_METHODS,
    {
      name: 'setValue',
      summary: 'The same as assigning to `value`.',
      example: [`${CONTRACT_LINE}print contract.setValue(41)`, 'M02: 41'],
      changes: true,
      signatures: [
        signature([receiver(ofKind('Contract')), scalar('value', 'The new value.')], 'Contract', (contract, value) =>
          Object.assign(contract, { value }),
        ),
      ],
    },
    relation(
      'isWithin',
      "Whether all its delivery lies in another's.",
      '2024Q04',
      (a, b) => a.start >= b.start && endOf(a) <= endOf(b),
    ),
    relation(
      'isOverlapping',
      'Whether it shares some delivery with another.',
      '2025W01',
      (a, b) => a.start < endOf(b) && b.start < endOf(a),
    ),
    relation(
      'isImmediatelyAfter',
      "Whether its delivery starts just as another's ends.",
      'M01',
      (a, b) => a.start === endOf(b),
    ),
    relation(
      'isImmediatelyBefore',
      "Whether its delivery ends just as another's starts.",
      'M03',
      (a, b) => endOf(a) === b.start,
    ),
  ],
};
