import type { Check } from '@odsl/model';
import type { Context, Formula, LensExpression } from '../declarations/context.js';
import type { WireFormat } from '../declarations/context.js';
import { Derivation } from '../declarations/derivation.js';
import type { Host } from '../declarations/host.js';
import { Reads } from '../declarations/reads.js';
import { compileLens } from '../lens-compiler/expression.js';
import { LOOKUP } from '../library/lookup.js';
import { defaultSettings, type Settings } from '../settings.js';
import type { Filter } from '../values/filter.js';
import type { Value } from '../values/value.js';
import { WireReader } from '../wire/from-wire.js';
import { toWire, writeWire } from '../wire/to-wire.js';
import type { Activation, Observer } from './activation.js';
import { evaluateOn } from './declared-types.js';
import { compileCheck } from './embedded.js';
import { compileFilter } from './filters.js';
import { compileFormula } from './formulas.js';
import { Frame } from './frame.js';
import type { UserFunction } from './functions.js';
import { Warnings } from './warnings.js';

/** Call sites hold the binding of a name, so that a later definition reaches calls that are compiled already. */
export interface FunctionBinding {
  current: UserFunction | undefined;
  /** The name of the imported script that the function came from, directly or through that script's imports. */
  importedFrom?: string | undefined;
}

/** The state of one run. */
export class Session implements Context {
  readonly globals = new Frame([]);
  readonly globalSlots = new Map<string, number>();
  readonly functions = new Map<string, FunctionBinding>();
  readonly reads = new Reads();
  readonly lookup = LOOKUP;
  callDepth = 0;
  /** A debugger. Without one, statements are compiled with no debugging hooks. */
  observer: Observer | undefined;
  /** The innermost call. It is kept only for an observer. */
  activation: Activation | undefined;
  /** Whether a user is watching, as in the REPL. Bare expressions then print their values, and commands print `OK`. */
  isInteractive = false;
  /** Whether such a value is given as `show` gives it, if it is a series or the like. */
  showsTables = false;

  /** Whether the arguments of commands are evaluated as saved expressions are, so that they can only read. */
  sealsArguments = false;

  constructor(
    readonly host: Host,
    readonly settings: Settings = defaultSettings(),
    readonly derivation = new Derivation(),
    readonly warnings = new Warnings(host),
  ) {}

  readonly compileCheck = (text: string): Check => compileCheck(text);
  readonly compileLens = (text: string): LensExpression => compileLens(text);
  readonly compileFormula = (text: string, script?: string): Formula => compileFormula(text, script, this);
  readonly compileFilter = (filter: Filter): ((record: Value) => boolean) => compileFilter(filter, this);

  readonly wire: WireFormat = {
    read: (tree, place) => new WireReader(this, place).read(tree),
    write: (value, sink): void => {
      writeWire(toWire(value), sink);
    },
  };

  readonly evaluateOn: Context['evaluateOn'] = (type, expression, object) => evaluateOn(type, expression, object, this);

  globalSlot(name: string): number {
    let slot = this.globalSlots.get(name);
    if (slot === undefined) {
      slot = this.globals.slots.push(undefined) - 1;
      this.globalSlots.set(name, slot);
    }
    return slot;
  }

  global(name: string): Value | undefined {
    return this.globals.slots[this.globalSlots.get(name) ?? -1];
  }

  /** The global variables that have a value. */
  variables(): [name: string, value: Value][] {
    return [...this.globalSlots.keys()].flatMap((name) => {
      const value = this.global(name);
      return value === undefined ? [] : [[name, value]];
    });
  }

  functionBinding(name: string): FunctionBinding {
    let binding = this.functions.get(name);
    if (!binding) this.functions.set(name, (binding = { current: undefined }));
    return binding;
  }

  define(name: string, definition: UserFunction): void {
    Object.assign(this.functionBinding(name), { current: definition, importedFrom: undefined });
  }

  functionNames(): string[] {
    return [...this.functions].flatMap(([name, { current }]) => (current ? [name] : []));
  }
}
