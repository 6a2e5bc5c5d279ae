import type { Trap } from '../traps/trap.js';
import type { Kind, Value, ValueKinds } from '../values/value.js';
import type { Call, Context } from './context.js';

/** The type of a result, for the reference and the checker. */
export type TypeName = Kind | 'Any' | 'Scalar' | `List<${Kind | 'Scalar'}>` | 'same as data' | 'nothing';

/** Which values a parameter accepts, and how they are converted for the implementation. */
export interface ParameterType<Taken> {
  /** The type's name, as the reference shows it. */
  readonly label: string;
  /** The allowed words, if the parameter accepts only a fixed set. */
  readonly words?: readonly string[];
  /** The words that an editor offers, if the parameter accepts others too. */
  readonly suggestions?: () => readonly string[];
  /** Whether a string that it accepts is one that the vendor's manual does not define. */
  readonly isExtension?: ((text: string) => boolean) | undefined;
  /** Set if the parameter takes a list and converts each item, so that a single item can be tested on its own. */
  readonly convertsItems?: true;
  /** Used to choose between signatures, so it looks only at the kind of the value. */
  accepts(value: Value): boolean;
  /** May refuse a value that `accepts` let through, such as a string that is no date. */
  convert(value: Value, context: Context): Taken;
}

/**
 * What a string, or each string of a list, stands for. The editor colours, completes and renames inside it.
 *
 * - `expression`: an expression among the caller's variables.
 * - `formula`, `lens` and `check`: the expression of a smart definition, of a lens, and of a quality check.
 * - `variable name`: the name of one of the caller's variables.
 * - `stored name`: the name of a schedule, frame or lens, which `new stored name` gives to a new one.
 * - `data id`: the id of saved data. `saved id`: an id of the service that the argument before it names.
 * - `period code`: a contract's code, on the curve or the curve date that is the first argument.
 */
export type StringContent =
  | 'expression'
  | 'formula'
  | 'lens'
  | 'check'
  | 'variable name'
  | 'stored name'
  | 'new stored name'
  | 'data id'
  | 'saved id'
  | 'period code';

export interface Parameter<Taken = unknown> {
  readonly name: string;
  /** One sentence, for signature help and the reference. */
  readonly summary: string;
  readonly type: ParameterType<Taken>;
  readonly holds?: StringContent | undefined;
  /** Set for the value that a method is called on. */
  readonly isReceiver?: true;
}

/** How a result depends on the arguments, in more detail than its type gives. */
export type ResultShape =
  /**
   * A new series on the calendar of one argument, which is a calendar or a series. It has the zone of `labels`, and also
   * its currency and units, unless `dropsUnits` says otherwise from the converted arguments that are known.
   */
  | {
      readonly is: 'series';
      readonly calendar: Parameter;
      readonly dataType?: Parameter;
      readonly observed?: Parameter;
      readonly labels?: Parameter;
      readonly dropsUnits?: (valueOf: (parameter: Parameter) => unknown) => boolean;
    }
  /** A series with the calendar, labels and properties of an argument. */
  | { readonly is: 'like'; readonly series: Parameter }
  /** A series like an argument, in the currency and units that two others name. */
  | { readonly is: 'converted'; readonly series: Parameter; readonly currency: Parameter; readonly units: Parameter }
  /**
   * A list of the items of `of`, plus perhaps a last item (`appended`), an item anywhere (`item`) or a list's `items`.
   */
  | {
      readonly is: 'list';
      readonly of: Parameter;
      readonly appended?: Parameter;
      readonly item?: Parameter;
      readonly items?: Parameter;
    }
  /** One item of a list. */
  | { readonly is: 'item'; readonly of: Parameter }
  /** A new object of a declared type. */
  | { readonly is: 'instance'; readonly of: Parameter };

/**
 * What a call writes into the series it returns. The dates must lie on its calendar, and the values must fit its type.
 */
export interface Writes {
  readonly values: Parameter;
  /** The date of the first value, if the values go to consecutive points. */
  readonly start?: Parameter;
  /** A date for each value. */
  readonly dates?: Parameter;
}

/**
 * A part of the implementation that throws on bad arguments. The checker runs it as soon as it knows those arguments.
 */
export interface Precondition {
  readonly parameters: readonly Parameter[];
  readonly check: (...args: unknown[]) => unknown;
}

/** What a signature can declare besides its types. Each `Parameter` here must be one of the signature's own. */
export interface SignatureFacts {
  /** Set if the vendor's manual defines the function, but not this form of it. */
  readonly isExtension?: true;
  /** Set if this signature is impure although the function as a whole is not. */
  readonly impure?: true;
  /** Set if the call works point by point: its result for one or two numbers, under the default settings. */
  readonly kernel?: (a: number, b: number) => number;
  /** If this is absent, the checker finds the calendar of a resulting series by running the call on empty series. */
  readonly result?: ResultShape;
  readonly writes?: Writes;
  /** The ways in which a call can give what its author did not mean. They see the arguments as they were given. */
  readonly traps?: readonly Trap[];
  /** Set if it asks about the kind of its first argument, or whether that has a value, as a guard does. */
  readonly tests?: 'kind' | 'presence';
  /** Set if, given no series, it returns whichever argument its values select. A trial then says nothing of the kind. */
  readonly picksArgument?: true;
  /** For a definition's constructor: a date that must lie on a calendar by the time that the definition is built. */
  readonly startsOn?: { readonly date: Parameter; readonly calendar: Parameter };
  readonly preconditions?: readonly Precondition[];
}

export interface Signature extends SignatureFacts {
  readonly parameters: readonly Parameter[];
  readonly returns: TypeName;
  /** Takes the converted arguments, and then the call. */
  readonly run: (...args: unknown[]) => Value;
}

/** A script, and what it prints. */
export type Example = readonly [script: string, output: string];

interface Documented {
  /** Set if the vendor's manual does not define it. */
  readonly isExtension?: true;
  readonly name: string;
  readonly summary: string;
  readonly example: Example;
}

export interface FunctionDeclaration extends Documented {
  readonly signatures: readonly Signature[];
  /** Set if the result depends on more than the arguments and the settings, or the call has an effect. */
  readonly impure?: true;
  /** Set if it accesses the caller's variables by names that are known only at run time. */
  readonly usesVariables?: 'reads' | 'changes';
  /** Set if it runs the script's own code, which may do anything that a user's function can. */
  readonly runsScriptCode?: true;
  /** Set if it builds a definition from saved data. The checker does not run such a call. */
  readonly derives?: true;
}

/** Its signatures have the receiver as their first parameter. */
export interface MethodDeclaration extends FunctionDeclaration {
  /** Set if the method changes its receiver. It then returns the changed receiver, which replaces the original. */
  readonly changes?: true;
  /** Set if the result may be an element of the receiver, which can then be written to. Returns that element's key. */
  readonly keyOf?: (args: readonly Value[], result: Value) => Value | undefined;
}

export interface PropertyDeclaration<Owner> extends Documented {
  readonly type: TypeName;
  /** The values that the property accepts, for a constructor that sets it from an argument. */
  readonly takes?: ParameterType<Value | undefined>;
  readonly holds?: StringContent | undefined;
  /**
   * Set if the checker may know something of the property without the contents. It is a list's length, or a series'
   * calendar, the time of one of its points, or the list of its observations.
   */
  readonly reflects?: 'calendar' | 'length' | 'point' | 'observations';
  get(owner: Owner, context: Context): Value;
  /** Returns the changed owner, which replaces the original. */
  set?(owner: Owner, value: Value, context: Context): Value;
}

/** A page of the reference. */
export interface FunctionGroup {
  readonly title: string;
  readonly functions: readonly FunctionDeclaration[];
}

export interface Members<Of extends Kind = Kind> {
  readonly kind: Of;
  /** Set if the vendor's manual has no such type, and so none of its members. */
  readonly isExtension?: true;
  readonly summary: string;
  readonly properties: readonly PropertyDeclaration<ValueKinds[Of]>[];
  readonly methods: readonly MethodDeclaration[];
}

type ParametersFor<Taken extends readonly unknown[]> = { readonly [At in keyof Taken]: Parameter<Taken[At]> };

/** Infers the implementation's parameter types from the declared ones, so the two cannot drift apart. */
export function signature<const Taken extends readonly unknown[]>(
  parameters: ParametersFor<Taken>,
  returns: TypeName,
  run: NoInfer<(...args: [...Taken, Call]) => Value>,
  facts?: SignatureFacts,
): Signature {
  return { parameters, returns, run: run as Signature['run'], ...facts };
}

export function precondition<const Taken extends readonly unknown[]>(
  parameters: ParametersFor<Taken>,
  check: NoInfer<(...args: [...Taken, Call]) => unknown>,
): Precondition {
  return { parameters, check: check as Precondition['check'] };
}

/** The parameters that a script writes between the brackets: all but a method's receiver. */
export const writtenParameters = ({ parameters }: Signature): Parameter[] =>
  parameters.filter(({ isReceiver }) => !isReceiver);

const MOST_REPEATS = 10;

/** The signatures of a function that takes `least` to ten arguments of one type, named `a`, `b` and so on. */
export function variadic<Taken>(
  least: number,
  parameter: (name: string) => Parameter<Taken>,
  returns: TypeName,
  run: (args: Taken[], call: Call) => Value,
  facts?: SignatureFacts,
): Signature[] {
  const all = Array.from({ length: MOST_REPEATS }, (_, at) => parameter(String.fromCharCode('a'.charCodeAt(0) + at)));
  return all.slice(least - 1).map((_, extra) => ({
    parameters: all.slice(0, least + extra),
    returns,
    run: (...args) => run(args.slice(0, -1) as Taken[], args.at(-1) as Call),
    ...facts,
  }));
}

/** Marks a declaration that a function has made as one that the vendor's manual does not define. */
export const extension = <Declared extends object>(declared: Declared): Declared => ({
  ...declared,
  isExtension: true,
});
