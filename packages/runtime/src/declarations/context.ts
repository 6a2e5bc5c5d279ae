import type { Tree } from '@odsl/formats';
import type { Calendar, Check, ExpiryCalendar, Times } from '@odsl/model';
import type { ast } from '@odsl/syntax';
import type { Settings } from '../settings.js';
import type { Filter } from '../values/filter.js';
import type { ObjectValue } from '../values/object.js';
import type { TransformerValue, TypeValue } from '../values/structures.js';
import type { Value } from '../values/value.js';
import type { Derivation } from './derivation.js';
import type { Host } from './host.js';
import type { Reads } from './reads.js';

/** The state and services of the run that a built-in can use. */
export interface Context {
  readonly host: Host;
  readonly settings: Settings;
  readonly derivation: Derivation;
  readonly reads: Reads;
  readonly lookup: Lookup;
  /** Compiles a quality check, which can use only `value` and the pure built-ins. */
  readonly compileCheck: (text: string) => Check;
  /** Compiles a saved expression. `script` names the script whose functions the expression may call. */
  readonly compileFormula: (text: string, script?: string) => Formula;
  readonly compileLens: (text: string) => LensExpression;
  readonly wire: WireFormat;
  readonly compileFilter: (filter: Filter) => (record: Value) => boolean;
  /**
   * Evaluates an expression from a type's definition, with the object's properties as its variables. It has the same
   * restrictions as a `Formula`.
   */
  readonly evaluateOn: (type: TypeValue, expression: ast.Expression, object: ObjectValue) => Value;
}

/** Reads and writes the JSON of `odsl export`, on behalf of lower layers. */
export interface WireFormat {
  /** `place` names the file in errors. */
  read(tree: Tree, place: string): Value;
  write(value: Value, sink: (text: string) => void): void;
}

/** Finds things by name in the store and the library, on behalf of lower layers that may not import either. */
export interface Lookup {
  calendar(name: string, context: Context): Calendar;
  expiryCalendar(name: string, context: Context): ExpiryCalendar;
  /** Whether `name()` calls a built-in. If not, it may name a declared type, whatever built-ins are added. */
  isBuiltInFunction(name: string): boolean;
}

/** The consecutive intervals (pieces) for which a lens is evaluated. */
export interface LensIntervals {
  readonly valid: Times;
  readonly expiry: Times;
  /**
   * For each piece, finds the input's piece in force `span` after its start, and reads the value `lag` pieces earlier.
   */
  read(name: string, span: bigint, lag: number): Float64Array;
}

/** The compiled expression of a lens. */
export interface LensExpression {
  /** The names of the inputs that the expression uses, in the order in which they appear. */
  readonly names: readonly string[];
  /** Whether the result is certain to be null wherever no input has a piece. */
  readonly isNullWithoutInput: boolean;
  /** A value for each piece. NaN stands for null. */
  evaluate(stretches: LensIntervals): Float64Array;
}

/** A compiled saved expression. It can read the store and the clock, but has no other access to the outside. */
export interface Formula {
  /** The names of the inputs that `evaluate` needs. */
  readonly names: readonly string[];
  /** Whether each point of the result depends only on the same point of the inputs. */
  readonly isPointwise: boolean;
  /** If the expression calls a function that the running script imported, the script that the function came from. */
  readonly importedFrom: string | undefined;
  evaluate(inputs: ReadonlyMap<string, Value>): Value;
}

/** The context of one call of a built-in. A method's receiver is argument 0. */
export interface Call extends Context {
  /** The name of the variable or property that an argument was read from. */
  nameOf(argument: number): string | undefined;
  /** An argument as the script wrote it, or with `item` one item of it, if it was written as a list. */
  textOf(argument: number, item?: number): string;
  /** Runs an action, and reports any error that it throws at an argument's place in the source. */
  about<Result>(argument: number, action: () => Result): Result;
  /** Attaches an argument's place to an error, and returns the error for the caller to throw. */
  blame(argument: number, error: unknown): unknown;
  /** Evaluates an expression with the caller's variables in scope. */
  evaluate(expression: string): Value;
  variable(name: string): Value | undefined;
  variableNames(): string[];
  runTransformer(transformer: TransformerValue, input: Value): Value;
}
