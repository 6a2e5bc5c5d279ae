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

export interface Parameter<Taken> {
  readonly name: string;
  readonly type: ParameterType<Taken>;
}

export interface Signature {
  readonly parameters: readonly Parameter<unknown>[];
  readonly returns: TypeName;
  /** Set if this signature alone of its function is impure. */
  readonly impure?: true;
  /** Set if it works on one point at a time: what it gives for one or two numbers, under the default settings. */
  readonly kernel?: (a: number, b: number) => number;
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

/** Infers the implementation's parameter types from the declared ones, so the two cannot drift apart. */
export function signature<const Taken extends readonly unknown[]>(
  parameters: { readonly [At in keyof Taken]: Parameter<Taken[At]> },
  returns: TypeName,
  run: NoInfer<(...args: [...Taken, Call]) => Value>,
): Signature {
  return { parameters, returns, run: run as Signature['run'] };
}
