import { PARAMETERS, ROUTES, type Route } from '../routes.js';

const TEXT = { type: 'string' };
const reference = (name: string): object => ({ $ref: `#/components/schemas/${name}` });

const PATH_PARTS: Readonly<Partial<Record<string, string>>> = {
  source: 'private, public or all. Only a list of public items differs: it has the ids that start with #.',
  id: 'An id, with %23 for #.',
  version: 'A number, a tag, or * for all.',
  tag: 'The name.',
};

const SCHEMAS = {
  Problem: {
    type: 'object',
    required: ['status', 'code', 'message'],
    properties: { status: { type: 'integer' }, code: { type: 'integer' }, message: TEXT, hint: TEXT },
  },
  Observation: {
    type: 'object',
    required: ['time'],
    properties: {
      time: { ...TEXT, description: 'In UTC, unless it has an offset.' },
      value: {},
      status: { type: 'object', additionalProperties: TEXT },
    },
  },
  VarTimeSeries: {
    type: 'object',
    required: ['_type', 'calendar'],
    properties: {
      _type: { const: 'VarTimeSeries' },
      calendar: TEXT,
      start: TEXT,
      timezone: TEXT,
      currency: TEXT,
      units: TEXT,
      properties: { type: 'object' },
      data: {
        type: 'array',
        items: { anyOf: [reference('Observation'), { type: ['number', 'string', 'boolean', 'null'] }] },
      },
    },
  },
  VarCurve: {
    type: 'object',
    required: ['_type', 'ondate'],
    properties: {
      _type: { const: 'VarCurve' },
      ondate: { type: 'object', properties: { curveDate: TEXT, expiryCalendar: TEXT } },
      contracts: { type: 'array', items: { type: 'object', properties: { tenor: TEXT, value: {} } } },
    },
  },
  Object: {
    type: 'object',
    required: ['_id'],
    properties: { _id: TEXT, _type: TEXT },
    additionalProperties: {
      anyOf: [
        reference('VarTimeSeries'),
        reference('VarCurve'),
        { description: 'VarEvent, VarSmartTimeSeries, VarEventTimeSeries, or any other value.' },
      ],
    },
  },
};

function operationOf(
  { method, summary, parameters, takes, isList, isOpen, isConditional }: Route,
  path: string,
): object {
  const type = takes === 'text/plain' ? takes : 'application/json';
  const body =
    takes === 'text/plain' ? TEXT : { anyOf: [reference('Object'), { type: 'array', items: reference('Object') }] };
  return {
    summary: isList ? `${summary} Any other parameter filters by the field of its name.` : summary,
    ...(isOpen && { security: [] }),
    parameters: [
      ...Array.from(path.matchAll(/:(\w+)/g), ([, name = '']) => ({
        name,
        in: 'path',
        required: true,
        description: PATH_PARTS[name],
        schema: TEXT,
      })),
      ...parameters.map((name) => ({ name, in: 'query', description: PARAMETERS[name], schema: TEXT })),
      ...(isOpen ? [] : [{ name: 'x-odsl-environment', in: 'header', schema: { ...TEXT, default: 'production' } }]),
      ...(isConditional ? ['If-Match', ...(method === 'GET' ? [] : ['If-None-Match'])] : []).map((name) => ({
        name,
        in: 'header',
        schema: TEXT,
      })),
    ],
    ...(takes && { requestBody: { required: true, content: { [takes]: { schema: body } } } }),
    responses: {
      200: {
        description: 'Done. A change is on the disk.',
        content: { [type]: {} },
        ...(isList && { headers: { 'x-total-count': { schema: { type: 'integer' } } } }),
        ...(isConditional && method !== 'DELETE' && { headers: { ETag: { schema: TEXT } } }),
      },
      default: {
        description: 'A problem.',
        content: {
          'application/json': { schema: reference('Problem') },
          [type]: { schema: type === takes && takes === 'text/plain' ? TEXT : reference('Problem') },
        },
      },
    },
  };
}

export function openApi(version: string): object {
  const paths: Record<string, object> = {};
  for (const route of Object.values(ROUTES)) {
    for (const path of route.paths) {
      const key = path.replace(/:(\w+)/g, '{$1}');
      paths[key] = { ...paths[key], [route.method.toLowerCase()]: operationOf(route, path) };
    }
  }
  const components = { schemas: SCHEMAS, securitySchemes: { token: { type: 'http', scheme: 'bearer' } } };
  return { openapi: '3.1.0', info: { title: 'odsl', version }, security: [{ token: [] }], paths, components };
}
