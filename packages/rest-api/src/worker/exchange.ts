import { decodeText, parseStrictJson, withPlace, type Tree } from '@odsl/formats';
import { didYouMean, listed, parseRange, quote, type Range } from '@odsl/model';
import { createContext, defaultSettings, type Context, type Failure, type Host } from '@odsl/runtime';
import { checkedName, writeAsCsv, writeWire, type Wire } from '@odsl/runtime/data';
import type { Value } from '@odsl/runtime/values';
import { atomically, type Selector, type Store } from '@odsl/store';
import type { ApiRequest, ApiResponse } from '../messages.js';
import { readOnlyToken, restProblem } from '../problems.js';
import { ROUTES, type PARAMETERS } from '../routes.js';

export type LocatedProblem = Pick<Failure, 'code' | 'message' | 'hint' | 'location'>;

export interface ServerHost extends Pick<Host, 'now' | 'random'> {
  readonly store: Store;
  /** Formats a problem in the request's commands as the REPL shows it. */
  readonly describe: (problem: LocatedProblem) => string;
}

/** Fields that start with `_`, as the reserved parameters do, but that a list can be filtered on. */
const UNDERSCORE_FIELDS = [
  '_id',
  '_oid',
  '_type',
  '_objid',
  '_dataid',
  '_objtype',
  '_version',
  '_timestamp',
  '_tag',
  '_status',
];
const MAX_CHARACTERS = 256_000_000;

function notAllowed(): never {
  throw restProblem('badRequest', 'A request cannot do that', 'Run it in a script.');
}

/** Collects the text of a response, up to a size limit. */
export class Output {
  text = '';

  readonly write = (piece: string): void => {
    if ((this.text += piece).length > MAX_CHARACTERS)
      throw restProblem(
        'badRequest',
        'The answer would be larger than 256 MB',
        'Ask for a shorter range, or a smaller page.',
      );
  };
}

/** One request, as its handler sees it. Its host has no access to files or URLs. */
export class Exchange {
  readonly context: Context;
  readonly parameters: URLSearchParams;
  readonly environment: string;

  constructor(
    readonly request: ApiRequest,
    readonly host: ServerHost,
  ) {
    const { operation, query, environment, path } = request;
    this.environment = environment
      ? checkedName(environment, 'the name of an environment')
      : defaultSettings().environment;
    this.context = this.contextOn(host.store);
    this.parameters = new URLSearchParams(query);
    if (!['private', 'public', 'all'].includes(path.source ?? 'all'))
      throw restProblem('noRoute', `There is no source ${quote(path.source ?? '')}`, 'It is private, public or all.');
    const { parameters: known, isList, isConditional, method } = ROUTES[operation];
    if (!isConditional && (request.ifMatch ?? (method === 'GET' ? undefined : request.ifNoneMatch)) !== undefined)
      throw restProblem(
        'badRequest',
        'This route has no ETag to compare with',
        'Leave out If-Match and If-None-Match.',
      );
    for (const name of this.parameters.keys()) {
      if (isList && (!name.startsWith('_') || UNDERSCORE_FIELDS.includes(name))) continue;
      if (!known.some((each) => each === name))
        throw restProblem(
          'badRequest',
          `The parameter ${quote(name)} is not supported here`,
          didYouMean(name, known) ?? `This route takes ${listed(known, 'and') || 'none'}.`,
        );
      if (this.parameters.getAll(name).length > 1)
        throw restProblem('badRequest', `${name} is given twice`, 'Give it once.');
    }
  }

  get id(): string {
    return this.request.path.id ?? '';
  }

  get selector(): Selector | 'all' | undefined {
    const { version } = this.request.path;
    if (version === undefined || version === '*') return version && 'all';
    return /^\d{1,15}$/.test(version) ? { version: Number(version) } : { tag: checkedName(version, 'a tag') };
  }

  get range(): Range | undefined {
    const text = this.parameter('_range');
    // A plus that was not escaped arrives as a space: in an offset, as a zone, or in a date rule.
    return text === undefined
      ? undefined
      : withPlace(
          () => '_range',
          () => parseRange(text.replace(/(?<=T[\d:.]+|, ?) (?=\d\d:\d\d)|(?<=\bT) (?=\w)/gi, '+'), this.host.now()),
        );
  }

  get text(): string {
    return decodeText(this.request.body ?? new Uint8Array(0));
  }

  get tree(): Tree {
    return parseStrictJson(this.text, 'body');
  }

  parameter(name: keyof typeof PARAMETERS): string | undefined {
    return this.parameters.get(name) ?? undefined;
  }

  /**
   * Throws if the parameter `name` is present. Use it where another part of the request, `beside`, makes it useless.
   */
  refuse(name: keyof typeof PARAMETERS, beside: string): void {
    if (this.parameters.has(name))
      throw restProblem('badRequest', `${name} does not go with ${beside}`, 'Leave out one of the two.');
  }

  hostOn(store: Store, write: Host['write'] = notAllowed): Host {
    const { now, random } = this.host;
    return {
      write,
      now,
      random,
      store: () => store,
      user: this.request.client.name,
      log: notAllowed,
      plot: notAllowed,
      sleep: notAllowed,
    };
  }

  contextOn(store: Store): Context {
    return createContext(this.hostOn(store), this.environment);
  }

  /** `objects` is as for `Store.write`. */
  atomically<Result>(work: (store: Store) => Result, objects?: readonly string[]): Result {
    const [{ store, now }, { name, isReadOnly }] = [this.host, this.request.client];
    if (isReadOnly) throw readOnlyToken(name);
    return atomically(store, this.environment, { user: name, now, reason: this.parameter('_reason') }, work, objects);
  }

  /**
   * Responds with `wire` as JSON, or with `table` as CSV if the client prefers that. `table` is the same data as a
   * value, for the responses that CSV can hold.
   */
  json(wire: Wire, table?: Value): ApiResponse {
    const [output, { accept, operation }] = [new Output(), this.request];
    const accepted = ROUTES[operation].method === 'GET' && accept ? accept : '*/*';
    const [csv, json] = [accepted.search(/text\/csv/i), accepted.search(/json|(\*|application)\/\*/i)];
    const isCsv = table !== undefined && csv >= 0 && (json < 0 || csv < json);
    if (!isCsv && json < 0)
      throw restProblem(
        'notAcceptable',
        `This cannot be given as ${accepted}`,
        'Anything can be application/json, and a series or a curve can be text/csv.',
      );
    if (isCsv) writeAsCsv(table, output.write);
    else writeWire(wire, output.write);
    return { status: 200, type: isCsv ? 'text/csv' : 'application/json', body: output.text };
  }
}
