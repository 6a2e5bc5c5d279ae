import {
  didYouMean,
  isRangeForm,
  Moment,
  parseRange,
  quote,
  rangeOf,
  type Range,
  type RangeArgument,
} from '@odsl/model';
import type { Selector } from '@odsl/store';
import type { ast } from '@odsl/syntax';
import { take, text } from '../declarations/parameters.js';
import { ABSENT_SERVICES, absentService } from '../library/absent.js';
import { DATE_SERVICE } from '../library/services/date.js';
import { parseOptions } from '../library/services/options.js';
import { FILE_SOURCE, isSourceWord as isSource } from '../library/services/saved.js';
import { requestFor, SERVICES, type Request, type Service } from '../library/services/services.js';
import { notYet, problem } from '../problems.js';
import { RANGE_TRAPS } from '../traps/operators.js';
import { describe, unwrap, type Value } from '../values/value.js';
import { compileExpression } from './expressions.js';
import type { Evaluate, Frame } from './frame.js';
import type { Scope } from './scope.js';
import { TrapSite } from './trap-site.js';
import { compilePeek } from './variables.js';

export function compileActiveVariable(node: ast.ActiveVariable, scope: Scope): Evaluate {
  const request = compileRequest(node, scope);
  const trapSite = new TrapSite(node.range ?? node.options[0] ?? node, [], scope);
  return (frame) => {
    const service = serviceOf(node, scope);
    const given = request(frame);
    const value = scope.site(node.path.at(-1) ?? node).attempt(() => {
      const extra = (['selector', 'range'] as const).find(
        (part) => given[part] !== undefined && !service.takes?.includes(part),
      );
      if (!extra) return service.read(given, scope.session);
      throw problem(
        'argumentCount',
        `The ${service.name} service takes no ${extra === 'range' ? extra : 'version'}`,
        'Leave it out.',
      );
    });
    const dates = given.range && 'from' in given.range ? given.range.unzoned : undefined;
    if (dates) trapSite.watch(RANGE_TRAPS, [value, ...dates]);
    return value;
  };
}

export const serviceOf = (node: ast.ActiveVariable, scope: Scope): Service =>
  scope.wordSite(node).attempt(() => serviceNamed(node.service));

export function serviceNamed(name: string): Service {
  const service = SERVICES.get(name);
  if (service) return service;
  const hint = didYouMean(name, [...SERVICES.keys(), ...ABSENT_SERVICES]) ?? 'Check its spelling.';
  throw absentService(name) ?? problem('unknownService', `There is no service named ${name}`, hint);
}

/**
 * Compiles an argument that may be a bare word, such as a tag. A bare name evaluates to its own text, unless it is a
 * variable whose value passes `accepts`.
 */
export function compileWord(
  node: ast.Expression,
  scope: Scope,
  accepts = (value: Value): boolean => typeof value === 'string',
): Evaluate {
  if (node.$type !== 'Name') return compileExpression(node, scope);
  const peek = compilePeek(node.name, scope);
  return (frame) => {
    const value = peek(frame);
    return value !== undefined && accepts(value) ? value : node.name;
  };
}

/**
 * Whether the path starts with `file`, as in `${script:file/…}`. For a service that reads files, that word is never a
 * variable.
 */
export function namesFile({ service, path }: ast.ActiveVariable): boolean {
  const [source, id] = path as ast.Expression[];
  const word = source?.$type === 'Name' ? source.name : source?.$type === 'StringLiteral' ? source.value : undefined;
  return (
    word === FILE_SOURCE && id !== undefined && (service === 'script' || SERVICES.get(service)?.options !== undefined)
  );
}

export function compileRequest(node: ast.ActiveVariable, scope: Scope): (frame: Frame) => Request {
  const isSourceWord = (part: ast.Expression): boolean => part.$type === 'Name' && isSource(part.name);
  const path = node.path.map((part, at): Evaluate => {
    if (at === 0 && namesFile(node)) return () => FILE_SOURCE;
    return (isSourceWord(part) ? compileWord : compileExpression)(part, scope);
  });
  const selector = node.version && compileSelector(node.version, scope);
  const range = node.range && compileRange(node.range, scope);
  const service = SERVICES.get(node.service);
  const options = (service?.options ? [] : node.options).map((option) => compileOption(option, scope));
  const settings = (service?.options ? node.options : []).map((option) => {
    const evaluate = compileExpression(option, scope);
    return (frame: Frame): [string, string][] =>
      scope.site(option).attempt(() => parseOptions(take(text, evaluate(frame), scope.session), service as Service));
  });
  return (frame) => {
    const values = path.map((part) => part(frame));
    const ranges = [range?.(frame), ...options.map((option) => option(frame))].filter((each) => each !== undefined);
    if (ranges.length > 1)
      throw scope.site(node).locate(problem('argumentCount', 'This has more than one range', 'Keep one.'));
    return {
      source: values.at(-2),
      id: values.at(-1),
      selector: node.allVersions ? 'all' : selector?.(frame),
      range: ranges[0],
      options: settings.flatMap((setting) => setting(frame)),
      from: scope.source,
      warn: (warning): void => {
        scope.session.warnings.report(warning, scope.site(node).location);
      },
    };
  };
}

function compileSelector(node: ast.Expression, scope: Scope): (frame: Frame) => Selector | 'all' | undefined {
  const evaluate = compileWord(node, scope, (value) => typeof value !== 'object' || value instanceof Moment);
  return (frame) => {
    const value = unwrap(evaluate(frame));
    if (value instanceof Moment) return { asOf: value.time };
    if (Number.isSafeInteger(value) || (typeof value === 'string' && /^\d{1,15}$/.test(value)))
      return { version: Number(value) };
    if (typeof value === 'string') return value === '~LATEST' ? undefined : value === '*' ? 'all' : { tag: value };
    throw scope
      .site(node)
      .locate(
        problem('wrongType', `Cannot choose a version by ${describe(value)}`, 'Give a number, a tag, a Date or *.'),
      );
  };
}

/** Compiles `_range=…` or `_scaling=0`. The latter does nothing, since series are never scaled when they are read. */
function compileOption(node: ast.Expression, scope: Scope): (frame: Frame) => Range | undefined {
  const evaluate = compileExpression(node, scope);
  const { session } = scope;
  return (frame) =>
    scope.site(node).attempt(() => {
      const option = take(text, evaluate(frame), session);
      if (option.startsWith('_range=')) return parseRange(option.slice('_range='.length), session.host.now());
      if (option === '_scaling=0') return undefined;
      throw notYet(`The option ${quote(option)}`, 'The options that run are "_range=…" and "_scaling=0".');
    });
}

export function compileRange(node: ast.Expression, scope: Scope): (frame: Frame) => Range {
  const { host } = scope.session;
  const form =
    node.$type === 'Call' && node.callee.$type === 'Name' && isRangeForm(node.callee.name)
      ? node.callee.name
      : undefined;
  const args = (form ? (node as ast.Call).arguments : [node]).map((argument) => compileRangeArgument(argument, scope));
  return (frame) => {
    const values = args.map((argument) => argument(frame));
    const [first] = values;
    return scope
      .site(node)
      .attempt(() =>
        !form && typeof first === 'string'
          ? parseRange(first, host.now())
          : rangeOf(form ?? 'within', values, host.now()),
      );
  };
}

export const DAY_WORDS: readonly string[] = ['today', 'yesterday', 'tomorrow'];

/** `today`, `yesterday` and `tomorrow` need no quotes, unless a variable has taken the name. */
function compileRangeArgument(node: ast.Expression, scope: Scope): (frame: Frame) => RangeArgument {
  const day = node.$type === 'Name' && DAY_WORDS.includes(node.name) ? node.name : undefined;
  const evaluate = day ? compileWord(node, scope, () => true) : compileExpression(node, scope);
  return (frame) => {
    const value = unwrap(evaluate(frame));
    if (day && value === day)
      return new Moment((DATE_SERVICE.read(requestFor(day), scope.session) as Moment).time, undefined, 'script');
    if (typeof value === 'string' || typeof value === 'number' || value instanceof Moment) return value;
    throw scope
      .site(node)
      .locate(
        problem(
          'wrongType',
          `A range cannot be made of ${describe(value)}`,
          'Give a date, or a text such as "2024-10".',
        ),
      );
  };
}
