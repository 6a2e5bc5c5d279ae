import type { Kind, Value, ValueKinds } from '../values/value.js';
import type { Call, Context } from './context.js';

/** The type of a result, for the reference and the checker. */
export type TypeName = Kind | 'Any' | 'Scalar' | `List<${Kind | 'Scalar'}>` | 'same as data' | 'nothing';

/** Which values a parameter takes, and what its implementation gets for them. */
export interface ParameterType<Taken> {
  /** As the reference shows it. */
  readonly label: string;
  /** Set if it takes only some words. */
  readonly words?: readonly string[];
  /** Set if it takes a list and converts each item, so that one item can be tried by itself. */
  readonly convertsItems?: true;
  /** Chooses between signatures, so it looks at the kind of a value alone. */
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
 */
export type StringContent =
  'expression' | 'formula' | 'lens' | 'check' | 'variable name' | 'stored name' | 'new stored name';

export interface Parameter<Taken = unknown> {
  readonly name: string;
  /** One sentence, for signature help and the reference. */
  readonly summary: string;
  readonly type: ParameterType<Taken>;
  readonly holds?: StringContent | undefined;
  /** Set for the value that a method is called on. */
  readonly isReceiver?: true;
}

/** How a result follows from the arguments, beyond its type. */
export type ResultShape =
  /** A new series on the calendar of one argument, with the currency, units and zone of another. */
  | { readonly is: 'series'; readonly calendar: Parameter; readonly dataType?: Parameter; readonly labels?: Parameter }
  /** A series with the calendar, labels and properties of an argument. */
  | { readonly is: 'like'; readonly series: Parameter }
  /** A list with items of an argument, and perhaps one more item at its end or anywhere, or those of another list. */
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

/** What a call writes into the series that it gives. The dates must lie on its calendar, and the values fit its type. */
export interface Writes {
  readonly values: Parameter;
  /** The date of the first value, if they go to consecutive points. */
  readonly start?: Parameter;
  /** A date for each value. */
  readonly dates?: Parameter;
}

/** A part of the implementation that fails on bad arguments. The checker runs it as soon as it knows those. */
export interface Precondition {
  readonly parameters: readonly Parameter[];
  readonly check: (...args: unknown[]) => unknown;
}

/** What a signature may say beyond its types. Each `Parameter` in it is one of the signature's own. */
export interface SignatureFacts {
  /** Set if this signature alone of its function is impure. */
  readonly impure?: true;
  /** Set if it works on one point at a time: what it gives for one or two numbers, under the default settings. */
  readonly kernel?: (a: number, b: number) => number;
  /** Without it, the checker finds the calendar of a resulting series by running the call on empty series. */
  readonly result?: ResultShape;
  readonly writes?: Writes;
  /** For a definition: a date that must lie on a calendar by the time that it is built. */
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
  readonly name: string;
  readonly summary: string;
  readonly example: Example;
}

export interface FunctionDeclaration extends Documented {
  readonly signatures: readonly Signature[];
  /** Set if the result depends on more than the arguments and the settings, or the call has an effect. */
  readonly impure?: true;
  /** Set if it reaches the caller's variables by names that are only known as it runs. */
  readonly usesVariables?: 'reads' | 'changes';
  /** Set if it runs code of the script, which may do anything that a function can. */
  readonly runsScriptCode?: true;
  /** Set if it works out a definition from saved data, which the checker does not try. */
  readonly derives?: true;
}

/** Its signatures have the receiver as their first parameter. */
export interface MethodDeclaration extends FunctionDeclaration {
  /** Set if it changes its receiver. It then gives the changed receiver, which takes the old one's place. */
  readonly changes?: true;
  /** Set if it may give an element of its receiver, which can then be written to. Gives the key of that element. */
  readonly keyOf?: (args: readonly Value[], result: Value) => Value | undefined;
}

export interface PropertyDeclaration<Owner> extends Documented {
  readonly type: TypeName;
  /** What it can be set to, for a constructor that sets it. */
  readonly takes?: ParameterType<Value | undefined>;
  readonly holds?: StringContent | undefined;
  /** Set if it is the calendar of a series or the length of a list, which the checker may know without their values. */
  readonly reflects?: 'calendar' | 'length';
  get(owner: Owner, context: Context): Value;
  /** Gives the changed owner, which takes the old one's place. */
  set?(owner: Owner, value: Value, context: Context): Value;
}

/** A page of the reference. */
export interface FunctionGroup {
  readonly title: string;
  readonly functions: readonly FunctionDeclaration[];
}

export interface Members<Of extends Kind = Kind> {
  readonly kind: Of;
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
