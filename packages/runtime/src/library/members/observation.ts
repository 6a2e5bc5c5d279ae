import { listed, Status, STATUS_KINDS, STATUS_STATES, StatusState } from '@odsl/model';
import type { Members } from '../../declarations/declaration.js';
import { defineType, listOf, scalar, take, text } from '../../declarations/parameters.js';
import { ListValue } from '../../values/list.js';
import { SCALAR_METHODS } from './scalar.js';

const TS = 'ts = TimeSeries("2024-01-05", "BUSINESS", 31.5)\n';

/** A state such as "Valid", a list of them, or the status of another observation. */
export const status = defineType(
  'String or List<String>',
  (value) => value instanceof Status || value instanceof ListValue || text.accepts(value),
  (value, context) => {
    if (value instanceof Status) return value;
    return Status.of(value instanceof ListValue ? take(listOf(text), value, context) : [take(text, value, context)]);
  },
  { convertsItems: true },
);

export const OBSERVATION: Members<'TimeValue'> = {
  kind: 'TimeValue',
  summary:
    'One observation. It acts as its value in arithmetic and comparisons. Writing through `ts[…]` changes the series.',
  properties: [
    {
      name: 'time',
      type: 'Date',
      summary: 'Its index.',
      example: [`${TS}print ts[0].time`, '2024-01-05'],
      get: ({ time }) => time,
    },
    {
      name: 'value',
      type: 'Scalar',
      summary: 'Its value.',
      example: [`${TS}ts[0].value = 32\nprint ts[0].value`, '32'],
      get: ({ value }) => value,
      set: (observation, value, context) => observation.with({ value: take(scalar, value, context) }),
    },
    {
      name: 'status',
      type: 'Status',
      summary: 'Its statuses. It may be set from a state, or a list of them.',
      example: [`${TS}ts[0].status = ["Valid"]\nprint ts[0].status`, '{\n  "quality": "VALID"\n}'],
      get: (observation) => observation.status,
      set: (observation, value, context) => observation.with({ status: take(status, value, context) }),
    },
  ],
  methods: SCALAR_METHODS,
};

export const STATUS: Members<'Status'> = {
  kind: 'Status',
  summary: 'What is known about an observation. Each kind starts in the first of its states.',
  properties: STATUS_KINDS.map((kind) => {
    const states = STATUS_STATES[kind];
    return {
      name: kind,
      type: 'StatusState',
      summary: `${listed(states)}.`,
      example: [`${TS}ts[0].status.${kind} = "${states[1]}"\nprint ts[0].status.${kind}`, states[1].toUpperCase()],
      get: (owner) => owner.get(kind),
      set: (owner, value, context) =>
        owner.with(
          StatusState.parse(value instanceof StatusState ? value.toString() : take(text, value, context), kind),
        ),
    };
  }),
  methods: [],
};

export const STATUS_STATE: Members<'StatusState'> = {
  kind: 'StatusState',
  summary: 'The state of one kind of status. It acts as its word in capitals, and equals that word in any case.',
  properties: [
    {
      name: 'info',
      type: 'String',
      summary: 'A free note on the state.',
      example: [`${TS}ts[0].status.quality.info = "Late"\nprint json(ts[0].status.quality)`, '"UNCHECKED:Late"'],
      get: ({ info }) => info,
      set: (state, value, context) => state.withInfo(take(text, value, context)),
    },
  ],
  methods: [],
};
