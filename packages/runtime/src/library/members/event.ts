import type { Moment } from '@odsl/model';
import { signature, type Members, type PropertyDeclaration } from '../../declarations/declaration.js';
import { anything, date, ofKind, receiver } from '../../declarations/parameters.js';
import type { EventValue } from '../../values/event.js';
import { label, storedProperty } from './stored-property.js';

const OWNER = 'Event("2024-01-04T10:00")';

function time(name: string, summary: string, get: (event: EventValue) => Moment): PropertyDeclaration<EventValue> {
  return {
    ...storedProperty<EventValue>(OWNER, {
      name,
      type: 'Date',
      summary,
      takes: date,
      sample: ['"2024-01-05T12:00:00"'],
    }),
    get,
  };
}

export const EVENT: Members<'Event'> = {
  kind: 'Event',
  summary:
    'Something that happened, with properties of any name. It is known by its `id`, or else by its start and end.',
  properties: [
    time('eventtime', 'When it was reported.', (event) => event.time),
    time('eventstart', 'When it starts. Until it is set, it is the `eventtime`.', (event) => event.start),
    time('eventend', 'When it ends. Until it is set, it is the `eventstart`.', (event) => event.end),
    storedProperty(OWNER, {
      ...label('eventtype', 'Its type, which starts as `#Event`.', 'Trade'),
      fallback: '#Event',
    }),
    {
      ...storedProperty<EventValue>(OWNER, {
        name: 'event',
        type: 'Any',
        summary: 'Until it is set, the id of the saved list that it was read from.',
        takes: anything,
        sample: ['"outage"'],
      }),
      get: (event) => event.field('event'),
    },
    {
      name: 'eventid',
      type: 'String',
      summary: 'Its identity.',
      example: [`print ${OWNER}.eventid`, '2024-01-04T10:00:00_2024-01-04T10:00:00'],
      get: (event) => event.property('_id') ?? event.property('id') ?? event.span,
      set: (event, value): EventValue => {
        event.setProperty('id', value);
        return event;
      },
    },
  ],
  methods: [
    {
      name: 'createId',
      summary: 'Sets its `id` from its start and end.',
      example: [`print ${OWNER}.createId().id`, '2024-01-04T10:00:00_2024-01-04T10:00:00'],
      changes: true,
      signatures: [
        signature([receiver(ofKind('Event'))], 'Event', (event) => {
          event.setProperty('id', event.span);
          return event;
        }),
      ],
    },
  ],
};

export const REFERENCE: Members<'Reference'> = {
  kind: 'Reference',
  summary:
    "Stands for a saved item. As an object's property it reads as that item, unless `set auto_follow_references false`.",
  properties: [
    {
      name: 'service',
      type: 'String',
      summary: 'Where the item is.',
      example: ['print ref("data", "A:B").service', 'data'],
      get: ({ service }) => service,
    },
    {
      name: 'id',
      type: 'String',
      summary: 'Its id.',
      example: ['print ref("data", "A:B").id', 'A:B'],
      get: ({ id }) => id,
    },
  ],
  methods: [],
};

export const FILTER: Members<'Filter'> = {
  kind: 'Filter',
  summary:
    "A condition on fields, written `? price > limit`. It keeps the values that the script's variables had when it was made.",
  properties: [
    {
      name: 'text',
      type: 'String',
      summary: 'The condition.',
      example: ['print (? price > 1).text', 'price > 1'],
      get: ({ text }) => text,
    },
  ],
  methods: [],
};
