import type { Calendar, Check, ExpiryCalendar, Times } from '@odsl/model';
import type { ast } from '@odsl/syntax';
import type { Settings } from '../settings.js';
import type { Filter } from '../values/filter.js';
import type { ObjectValue } from '../values/object.js';
import type { TransformerValue, TypeValue } from '../values/structures.js';
import type { Value } from '../values/value.js';
import type { Derivation } from './derivation.js';
import type { Host } from './host.js';

/** What a built-in may know of the run. */
export interface Context {
  readonly host: Host;
  readonly settings: Settings;
  readonly derivation: Derivation;
  readonly lookup: Lookup;
  /** Compiles a quality check, which sees `value` and the pure built-ins alone. */
  readonly compileCheck: (text: string) => Check;
  /** `script` names the script whose functions it may call. */
  readonly compileFormula: (text: string, script?: string) => Formula;
  readonly compileLens: (text: string) => LensExpression;
  readonly compileFilter: (filter: Filter) => (record: Value) => boolean;
  /** An expression of a type's definition, among an object's properties. It is as sealed as a saved expression. */
  readonly evaluateOn: (type: TypeValue, expression: ast.Expression, object: ObjectValue) => Value;
}

/** Finds things by name in the store and in the library, for code in the layers below those. */
export interface Lookup {
  calendar(name: string, context: Context): Calendar;
  expiryCalendar(name: string, context: Context): ExpiryCalendar;
  isBuiltInFunction(name: string): boolean;
}

/** Consecutive pieces of time for which a lens is to be worked out. */
export interface Stretches {
  readonly valid: Times;
  readonly expiry: Times;
  /** For each piece, an input's value `lag` pieces before the one that is in force `span` after the piece's start. */
  read(name: string, span: bigint, lag: number): Float64Array;
}

/** The compiled expression of a lens. */
export interface LensExpression {
  /** The inputs that it names, in the order of its text. */
  readonly names: readonly string[];
  /** Whether it is sure to be null where no input has a piece. */
  readonly isNullWithoutInput: boolean;
  /** A value for each piece. NaN stands for null. */
  evaluate(stretches: Stretches): Float64Array;
}

/** A saved expression. It can read the store and the clock, and do nothing else outside itself. */
export interface Formula {
  /** The names that it needs values for. */
  readonly names: readonly string[];
  /** Whether each point of its result depends on that point of its inputs alone. */
  readonly isPointwise: boolean;
  /** The script that the running one imported a function of the expression from, if it did. */
  readonly importedFrom: string | undefined;
  evaluate(inputs: ReadonlyMap<string, Value>): Value;
}

/** What a built-in may know of the call at hand. A method's receiver is argument 0. */
export interface Call extends Context {
  /** The variable or property that an argument was read from. */
  nameOf(argument: number): string | undefined;
  /** Runs an action, and points any error in it at an argument. */
  about<Result>(argument: number, action: () => Result): Result;
  /** Points an error at an argument, and gives it back to be thrown. */
  blame(argument: number, error: unknown): unknown;
  /** Evaluates an expression among the caller's variables. */
  evaluate(expression: string): Value;
  variable(name: string): Value | undefined;
  variableNames(): string[];
  runTransformer(transformer: TransformerValue, input: Value): Value;
}
