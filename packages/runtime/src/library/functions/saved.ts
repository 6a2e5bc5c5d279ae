import { choose, Moment, resolveTenor, SECOND, type CurveDate } from '@odsl/model';
import type { Call } from '../../declarations/context.js';
import {
  signature,
  type FunctionDeclaration,
  type FunctionGroup,
  type Parameter,
  type PropertyDeclaration,
  type Signature,
  type SignatureFacts,
} from '../../declarations/declaration.js';
import { anything, date, ofKind, text } from '../../declarations/parameters.js';
import { problem } from '../../problems.js';
import { Container } from '../../values/container.js';
import { Definition, type DefinitionKind } from '../../values/definition.js';
import { EventValue } from '../../values/event.js';
import { Reference } from '../../values/reference.js';
import { ScriptValue } from '../../values/script.js';
import { describe, type Value } from '../../values/value.js';
import { absentService } from '../absent.js';
import { DEFINITIONS, EVENTS, SPOT } from '../members/definitions.js';
import { ONDATE } from './curves.js';

/** A parameter of a definition's constructor. Its argument is stored in a property, with that property's checks. */
interface PropertyParameter extends Parameter<Value | undefined> {
  readonly property: PropertyDeclaration<Definition>;
}

function parameterFor(kind: DefinitionKind, name: string, propertyName = name): PropertyParameter {
  const property = DEFINITIONS[kind].properties.find((each) => each.name === propertyName);
  if (!property?.takes) throw new Error(`${kind} has no property ${propertyName}`);
  return { name, summary: property.summary, type: property.takes, holds: property.holds, property };
}

function constructorSignature(
  kind: DefinitionKind,
  parameters: readonly PropertyParameter[],
  facts?: SignatureFacts,
): Signature {
  const construct = (...args: unknown[]): Definition => {
    const definition = new Definition(kind);
    parameters.forEach(({ property }, at) => property.set?.(definition, args[at] as Value, args.at(-1) as Call));
    return definition;
  };
  return signature(parameters, kind, construct, facts);
}

const EXPRESSION = parameterFor('SmartTimeSeries', 'expression');
const START = parameterFor('SmartTimeSeries', 'start');
const CALENDAR = parameterFor('SmartTimeSeries', 'calendar');

function contractEvent(ondate: CurveDate, code: string, call: Call): EventValue {
  const { absolute, relative, start, end, expiry } = call.about(1, () => resolveTenor(code, ondate));
  const event = EventValue.at(new Moment(ondate.time));
  const properties = { ondate: new Moment(ondate.time), absolute, relative, expiry: new Moment(expiry) };
  for (const [name, value] of Object.entries({
    ...properties,
    eventstart: new Moment(start),
    eventend: new Moment(end),
  })) {
    event.setProperty(name, value);
  }
  return event;
}

function checkReferenceService(service: string): string {
  const absent = absentService(service);
  if (absent) throw absent;
  return choose(service, ['object', 'data', 'calendar', 'expiry'], 'a service that holds saved items');
}

function referenceTo(value: Value): Reference {
  if (value instanceof Container && value.origin?.isPart) {
    throw problem(
      'badValue',
      'A reference stands for the whole of the latest version',
      'Leave out the version and the range, or use the value without ref.',
    );
  }
  const reference = value instanceof Container ? value.origin?.reference : value;
  if (reference instanceof Reference) return reference;
  throw problem(
    'wrongType',
    `Cannot refer to ${describe(value)} that was not read from the store`,
    'Write ref("data", "HUB:SPOT").',
  ).about(value);
}

function objectId({ host }: Call): string {
  const random = Array.from({ length: 16 }, () => Math.floor(host.random() * 16).toString(16));
  return (
    Math.max(0, Math.floor(host.now() / SECOND))
      .toString(16)
      .padStart(8, '0')
      .slice(-8) + random.join('')
  );
}

const CURVE = `${ONDATE}HUB = {CURVE: Curve(ondate).add("M01", 40)}\nsave HUB\n`;

export const SAVED: FunctionGroup = {
  title: 'Saved and derived data',
  functions: [
    {
      name: 'ref',
      summary: 'A reference to an object, data or a calendar, which stands for what is saved when it is followed.',
      example: [`${SPOT}desk = {prices: ref("data", "HUB:SPOT")}\nprint desk.prices.size`, '3'],
      signatures: [
        signature(
          [
            text('service', '`"object"`, `"data"`, `"calendar"` or `"expiry"`.'),
            text('id', 'The id of the saved item.', 'saved id'),
          ],
          'Reference',
          (service, id, call) =>
            new Reference(
              call.about(0, () => checkReferenceService(service)),
              id,
            ),
        ),
        signature([anything('saved', 'A value that was read from the store.')], 'Reference', referenceTo),
      ],
    },
    {
      name: 'SmartTimeSeries',
      summary:
        'A series that an expression works out from `BASE` and from its own properties, or a constant from a start until now.',
      example: [`${SPOT}print SmartTimeSeries("HUB:SPOT", "BASE * 2").build()[0].value`, '60'],
      signatures: [
        constructorSignature('SmartTimeSeries', [EXPRESSION]),
        constructorSignature('SmartTimeSeries', [
          parameterFor('SmartTimeSeries', 'base', 'baseTimeSeries'),
          EXPRESSION,
        ]),
        constructorSignature('SmartTimeSeries', [START, CALENDAR, EXPRESSION], {
          startsOn: { date: START, calendar: CALENDAR },
        }),
      ],
    },
    {
      name: 'SmartCurve',
      summary: 'Curves that an expression works out, one for each date of `BASE`.',
      example: [`${CURVE}print SmartCurve("HUB:CURVE", "BASE + 0.5").build("2024-10-15").contracts`, 'M01: 40.500000'],
      signatures: [
        constructorSignature('SmartCurve', []),
        constructorSignature('SmartCurve', [
          parameterFor('SmartCurve', 'base', 'baseCurve'),
          parameterFor('SmartCurve', 'expression'),
        ]),
      ],
    },
    {
      name: 'Event',
      summary:
        "An event at a time, or one for a contract: with the curve's date as its time, and the delivery as its start and end.",
      example: [`${ONDATE}print Event(ondate, "M01").eventstart`, '2024-11-01'],
      signatures: [
        signature([date('time', 'When the event was reported.')], 'Event', (time) => EventValue.at(time)),
        signature(
          [
            ofKind('CurveDate')('ondate', 'The date of the curve.'),
            text('tenor', 'The period code of the contract, such as `"M01"`.', 'period code'),
          ],
          'Event',
          contractEvent,
        ),
      ],
    },
    {
      name: 'EventTimeSeries',
      summary: 'A series of one property of a saved list of events.',
      example: [`${EVENTS}print EventTimeSeries("HUB:TRADES", "price").build()[0].value`, '40'],
      signatures: [
        constructorSignature('EventTimeSeries', [
          parameterFor('EventTimeSeries', 'events', 'event'),
          parameterFor('EventTimeSeries', 'property'),
        ]),
      ],
    },
    {
      name: 'EventCurve',
      summary:
        'Curves of one property of a saved list of events. `tenor` names the property that holds their period codes.',
      example: [
        `${EVENTS}print EventCurve("HUB:TRADES", "#REOMB", "price", "absolute").build("2024-10-15").contracts`,
        'M01: 40',
      ],
      signatures: [
        constructorSignature('EventCurve', [
          parameterFor('EventCurve', 'events', 'event'),
          ...['calendar', 'property', 'tenor'].map((name) => parameterFor('EventCurve', name)),
        ]),
      ],
    },
    {
      name: 'Script',
      summary: 'A script to save, so that others can import it. Set its `script` to the text.',
      example: [
        'tools = Script()\ntools.script = "function two()\nreturn 2\nend"\nsave tools\nimport ${script:"tools"}\nprint two()',
        '2',
      ],
      signatures: [signature([], 'Script', () => new ScriptValue())],
    },
    {
      name: 'ObjectId',
      summary: 'A new id of 24 hexadecimal digits.',
      example: ['print length(ObjectId())', '24'],
      impure: true,
      signatures: [signature([], 'String', objectId)],
    },
    ...(['loadTypes', 'loadCalendars'] as const).map((name): FunctionDeclaration => ({
      name,
      summary: 'Does nothing: saved types and calendars are read from the store whenever they are needed.',
      example: [`print ${name}()`, 'null'],
      signatures: [signature([], 'nothing', () => null)],
    })),
    {
      name: 'currentEnv',
      summary: 'The environment that is in use.',
      example: ['print currentEnv()', 'production'],
      impure: true,
      signatures: [signature([], 'String', ({ settings }) => settings.environment)],
    },
  ],
};
