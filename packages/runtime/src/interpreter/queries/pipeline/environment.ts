import { didYouMean, Moment } from '@odsl/model';
import type { Context } from '../../../declarations/context.js';
import { problem } from '../../../problems.js';
import { Misuse, partsOf, withOperatorName } from './arguments.js';
import { isAbsent, isArray, isDocument, type Datum, type Document } from './data.js';
import { readPath } from './paths.js';

/** An operator gets its arguments unevaluated, so that it can choose which to evaluate, and in what environment. */
export type Operator = (spec: Datum, environment: Environment) => Datum;

export type Operators = Readonly<Record<string, Operator>>;

/** What an expression of a pipeline can see. */
export class Environment {
  constructor(
    readonly context: Context,
    /** Keyed by name, without the `$`. */
    private readonly operators: ReadonlyMap<string, Operator>,
    readonly root?: Datum,
    /** In a grouping stage: the documents of the current group, which accumulators go through. */
    readonly group?: readonly Document[],
    private readonly variables: ReadonlyMap<string, Datum> = new Map(),
  ) {}

  on(document: Datum): Environment {
    return new Environment(this.context, this.operators, document, undefined, this.variables);
  }

  over(group: readonly Document[]): Environment {
    return new Environment(this.context, this.operators, group, group, this.variables);
  }

  with(variables: Iterable<readonly [string, Datum]>): Environment {
    const all = new Map([...this.variables, ...variables]);
    return new Environment(this.context, this.operators, this.root, this.group, all);
  }

  /** Evaluates an expression in MongoDB's form: `"$field"`, `"$$variable"`, `{$operator: arguments}` or a constant. */
  evaluate(spec: Datum): Datum {
    if (typeof spec === 'string') return spec.startsWith('$') ? this.read(spec) : spec;
    if (isArray(spec)) return spec.map((item) => this.evaluate(item));
    if (!isDocument(spec)) return spec;
    const name = operatorIn(spec);
    if (name === undefined) return new Map([...spec].map(([field, part]) => [field, this.evaluate(part)]));
    const operator = this.operators.get(name.slice(1));
    if (!operator) throw unknownNameProblem('operator', name, this.operators.keys());
    return withOperatorName(name, () => {
      if (spec.size > 1) throw new Misuse('must be alone in its object', 'Give each operator a field of its own.');
      return operator(spec.get(name), this);
    });
  }

  private read(text: string): Datum {
    if (!text.startsWith('$$')) return readPath(this.root, text.slice(1), this.context);
    const [name = '', ...path] = text.slice(2).split('.');
    const value = this.variable(name);
    return path.length > 0 ? readPath(value, path.join('.'), this.context) : value;
  }

  private variable(name: string): Datum {
    if (this.variables.has(name)) return this.variables.get(name);
    if (name === 'ROOT' || name === 'CURRENT') return this.root;
    if (name === 'NOW') return new Moment(this.context.host.now());
    if (name === 'REMOVE') return undefined;
    if (['KEEP', 'PRUNE', 'DESCEND'].includes(name)) return `$$${name}`;
    throw problem('badStage', `The pipeline has no variable $$${name}`, 'A field takes one $. `let` makes a variable.');
  }
}

export function operatorIn(spec: Document): string | undefined {
  for (const name of spec.keys()) if (name.startsWith('$')) return name;
  return undefined;
}

export const unknownNameProblem = (what: string, name: string, known: Iterable<string>): Error =>
  problem(
    'badStage',
    `A pipeline has no ${what} named ${name.replace(/^\$/, '')}`,
    didYouMean(name.replace(/^\$/, ''), known) ?? 'docs/pipelines.md lists those that run.',
  );

/** Returns `spec` as a list of `least` to `most` arguments. A single argument need not be in a list. */
export function argumentsOf(spec: Datum, least: number, most = least): readonly Datum[] {
  const specs = isArray(spec) ? spec : [spec];
  if (specs.length >= least && specs.length <= most) return specs;
  const count = least === most ? String(least) : most === Infinity ? `${least} or more` : `${least} to ${most}`;
  throw new Misuse(`takes ${count} argument${most === 1 ? '' : 's'}, not ${specs.length}`);
}

export const positional =
  (least: number, most: number, run: (args: Datum[], environment: Environment) => Datum): Operator =>
  (spec, environment) =>
    run(
      argumentsOf(spec, least, most).map((each) => environment.evaluate(each)),
      environment,
    );

/** Like `positional`, but the operator returns null if any argument is absent. */
export const strict = (
  least: number,
  most: number,
  run: (args: Datum[], environment: Environment) => Datum,
): Operator => positional(least, most, (args, environment) => (args.some(isAbsent) ? null : run(args, environment)));

export const unary = (run: (datum: Datum) => Datum): Operator => strict(1, 1, ([datum]) => run(datum));

/** An operator whose arguments have names, as `partsOf` declares them, and are all evaluated. */
export const named =
  <const Name extends string>(
    names: readonly Name[],
    run: (parts: ReturnType<typeof partsOf<Name>>, environment: Environment) => Datum,
  ): Operator =>
  (spec, environment) => {
    partsOf(spec, names);
    return run(partsOf(environment.evaluate(spec), names), environment);
  };
