// Each route is declared once. The server, its workers and the OpenAPI description read this.

export const PARAMETERS = {
  _range: 'A part of the data, such as last(10), between(2024-01-01,2024-01-31,Europe/Paris) or 2024-12.',
  tenor: 'A tenor of a set of curves, whose history is wanted.',
  listTenors: 'Lists the relative tenors of a curve, or of the latest of a set.',
  currency: 'The currency to convert a series or a curve to.',
  units: 'The units to convert a series or a curve to.',
  currencyProvider: 'The source of rates, if several have them.',
  _profile: "The name of some of an object's data, which is given in its place.",
  _project: 'The fields to give: a,b or {"a":0}.',
  _limit: 'The size of a page: 100 by default, and -1 for all.',
  _skip: 'The number of items before the page.',
  _sort: 'The order: a,-b or {"a":1,"b":-1}.',
  _search: 'Words in the id, name or description, with |, - and brackets, or field=word and field==value.',
  _filter: 'A condition such as currency=EUR or size=gt(4), or a MongoDB query.',
  _distinct: 'A field, whose values are given in place of the items.',
  _replace: 'true replaces what is stored, instead of merging.',
  _reason: 'The reason, for the audit record.',
} as const;

export interface Route {
  readonly method: 'GET' | 'POST' | 'PUT' | 'DELETE';
  readonly paths: readonly string[];
  readonly summary: string;
  readonly parameters: readonly (keyof typeof PARAMETERS)[];
  /** Whether it returns a list. Any parameter that is not in `parameters` then filters on the field of that name. */
  readonly isList?: true;
  readonly takes?: 'application/json' | 'text/plain';
  readonly isOpen?: true;
  /** Whether it is about particular items, and so takes `If-Match`. */
  readonly isConditional?: true;
}

const LISTING = ['_limit', '_skip', '_sort', '_search', '_filter', '_distinct', '_project', '_range'] as const;
const itemPaths = (service: string): string[] => [
  `/api/${service}/v1/:source/:id`,
  `/api/${service}/v1/:source/:id/:version`,
];

const DECLARED = {
  health: {
    method: 'GET',
    paths: ['/health'],
    summary: 'Whether the server can read its store.',
    parameters: [],
    isOpen: true,
  },
  saveObjects: {
    method: 'POST',
    paths: ['/api/object/v1', '/api/object', '/api/object/v1/:source'],
    summary: 'Saves an object with its data, or a list of them, in one transaction.',
    parameters: ['_replace', '_reason'],
    takes: 'application/json',
    isConditional: true,
  },
  listObjects: {
    method: 'GET',
    paths: ['/api/object/v1/:source'],
    summary: 'A page of objects, without their data.',
    parameters: [...LISTING, '_profile'],
    isList: true,
  },
  readObject: {
    method: 'GET',
    paths: itemPaths('object'),
    summary: 'An object with its data, or with * its versions.',
    parameters: ['_project', '_profile', '_range'],
    isConditional: true,
  },
  deleteObject: {
    method: 'DELETE',
    paths: itemPaths('object'),
    summary: 'Deletes an object with its data, or one version of it.',
    parameters: ['_reason'],
    isConditional: true,
  },
  tagObject: {
    method: 'PUT',
    paths: ['/api/object/v1/:source/:id/:version/:tag'],
    summary: 'Names a version of an object.',
    parameters: [],
    isConditional: true,
  },
  listData: {
    method: 'GET',
    paths: ['/api/data/v1/:source'],
    summary: 'A page of data, which has observations only for a range.',
    parameters: LISTING,
    isList: true,
  },
  readData: {
    method: 'GET',
    paths: itemPaths('data'),
    summary: "A series, a curve, a tenor's history, some events, or the dates of a set of curves.",
    parameters: ['_range', 'tenor', 'listTenors', 'currency', 'units', 'currencyProvider'],
    isConditional: true,
  },
  deleteData: {
    method: 'DELETE',
    paths: itemPaths('data'),
    summary: 'Deletes the latest version of some data, one version, a tag, or with * all of it.',
    parameters: ['_reason'],
    isConditional: true,
  },
  runCommands: {
    method: 'POST',
    paths: ['/api/tau/v1'],
    summary: 'Runs commands for schedules and lenses in one transaction, and answers as the REPL does.',
    parameters: [],
    takes: 'text/plain',
  },
} as const satisfies Record<string, Route>;

export type Operation = keyof typeof DECLARED;

export const ROUTES: Readonly<Record<Operation, Route>> = DECLARED;
