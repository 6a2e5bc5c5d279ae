import { describingStandIns, OdslError, withPointLimit } from '@odsl/model';
import { defaultSettings, Failure, type Host, type Settings } from '@odsl/runtime';
import { readStore } from '@odsl/runtime/data';
import { OPTIONS } from '@odsl/runtime/library';
import { evaluateText, Scope, Session, withArticle, type Call, type DataFile } from '@odsl/runtime/semantics';
import { hold, ListValue, SeriesValue, unwrap, type Kind, type Value } from '@odsl/runtime/values';
import { readOnly, type Service, type Store, type Transaction } from '@odsl/store';
import { Source } from '@odsl/syntax';
import { blankStructure, COMMON_KINDS, STAND_INS } from '../types/stand-ins.js';
import { isExact, type Type } from '../types/type.js';

/** Everything outside the script that the checker may access. The checker only reads. */
export interface CheckerHost {
  readonly store: () => Store;
  readonly scriptBeside?: Host['scriptBeside'];
  /**
   * Finds a plain file on this machine, as a reader in the script `from` would, or throws if there is none. It gives
   * the same object for as long as the file is unchanged. It gives undefined for a URL, a pipe or the like. Absent
   * where files may not be read.
   */
  readonly localFile?: ((path: string, from: Source) => DataFile | undefined) | undefined;
}

/**
 * Thrown when the runtime's code needs something that the checker cannot know or must not do. It is allocated once,
 * since capturing a stack trace is slow.
 */
const CANNOT_TELL = new Error('The checker cannot tell');

export function cannotTell(): never {
  throw CANNOT_TELL;
}

/** Wraps a problem with the index of the built-in's argument that caused it. */
class ArgumentError extends OdslError {
  constructor(
    readonly error: unknown,
    readonly argument: number,
  ) {
    super({ code: 0 }, '');
  }
}

export interface Outcome<Result> {
  /** Absent if there is an error, or if the checker cannot tell. */
  readonly result?: Result;
  readonly error?: OdslError;
  readonly argument?: number | undefined;
  /** Set if the action used the clock or random numbers, so that a real run may give a different result. */
  readonly varies?: boolean;
}

/** Two far-apart days, each in a 31-day month of a leap year. Code that fails on both is taken to fail on any day. */
const CLOCKS = [190_512_000_000, 3_724_963_200_000] as const;

const MOST_SAMPLED_POINTS = 40_000;
/** What all the samples of one script may cost: 1 for each, and 1 more for each 100 points or items. */
const SAMPLE_BUDGET = 20_000;

const SCALAR_KINDS = ['Number', 'String', 'Boolean', 'Null'] as const;
const standInsByKind = new Map<Kind, readonly Value[]>();

/** Runs the runtime's own code on a host that writes nothing, and reads nothing of a store but its catalogue. */
export class Sandbox {
  readonly call: Call;
  /** Undefined after a `use` of an environment whose name is unknown. */
  environment: string | undefined = defaultSettings().environment;
  private readonly session: Session;
  private varies = false;
  private sampleBudget = SAMPLE_BUDGET;
  private readonly ids = new Map<string, string[]>();
  private clock: number = CLOCKS[0];

  /** `changedOptions` holds the options that the script may `set`. The checker treats their values as unknown. */
  constructor(
    readonly host: CheckerHost,
    changedOptions: ReadonlySet<string>,
  ) {
    const varying = (value: () => number) => (): number => {
      this.varies = true;
      return value();
    };
    const limited: Host = {
      write: cannotTell,
      log: cannotTell,
      plot: cannotTell,
      sleep: cannotTell,
      user: '',
      scriptBeside: host.scriptBeside,
      now: varying(() => this.clock),
      random: varying(() => 0.5),
      store: (): Store => catalogueOf(host.store()),
    };
    const settings: Settings = defaultSettings();
    const hide = (owner: object, name: string, get: () => unknown = cannotTell): void =>
      void Object.defineProperty(owner, name, { get });
    for (const changed of new Set(Array.from(changedOptions, (option) => OPTIONS.get(option)?.changes)))
      if (changed) hide(changed in settings ? settings : settings.rounding, changed);
    hide(settings, 'environment', () => this.environment ?? cannotTell());
    this.session = new Session(limited, settings);
    const { derivation, reads, lookup, wire, compileCheck, compileFormula, compileFilter, compileLens } = this.session;
    this.call = {
      host: limited,
      settings,
      derivation,
      reads,
      lookup,
      wire,
      compileCheck,
      compileFormula,
      compileFilter,
      compileLens,
      nameOf: cannotTell,
      textOf: cannotTell,
      evaluate: cannotTell,
      variable: cannotTell,
      variableNames: cannotTell,
      runTransformer: cannotTell,
      evaluateOn: cannotTell,
      blame: (argument, error): ArgumentError => new ArgumentError(error, argument),
      about: <Result>(argument: number, action: () => Result): Result => {
        try {
          return action();
        } catch (error) {
          throw error instanceof OdslError ? new ArgumentError(error, argument) : error;
        }
      },
    };
  }

  /**
   * Runs the runtime's code and catches any problem. `operands` are the types whose stand-ins the action uses, so that
   * a message names the type instead of the stand-in's value.
   */
  attempt<Result>(action: () => Result, operands: readonly Type[] = []): Outcome<Result> {
    const described = operands.length === 0 ? action : (): Result => this.describing(operands, action);
    const first = this.attemptWithClock(CLOCKS[0], described);
    if (!first.error || !first.varies) return first;
    return this.attemptWithClock(CLOCKS[1], described).error ? first : {};
  }

  /** The ids that a service holds in the current environment, or none if the checker cannot tell. */
  storedIds(service: Service): string[] {
    const key = `${service} ${this.environment}`;
    if (!this.ids.has(key)) this.ids.set(key, this.inCatalogue(({ catalogue }) => catalogue.ids(service)) ?? []);
    return this.ids.get(key) as string[];
  }

  /** Reads the catalogue of the current environment. Returns undefined if the checker cannot tell. */
  inCatalogue<Result>(read: (view: Transaction) => Result): Result | undefined {
    return this.attempt(() => readStore(this.call, read)).result;
  }

  /** Works out a sample. Returns undefined if that fails, depends on the clock, or would take long. */
  sample(action: () => Value): Value | undefined {
    if (this.sampleBudget <= 0) return undefined;
    // A sample may be asked for in the middle of another attempt.
    const { clock, varies: hasVaried } = this;
    const { result, varies } = this.attemptWithClock(CLOCKS[0], () => withPointLimit(MOST_SAMPLED_POINTS, action));
    [this.clock, this.varies] = [clock, hasVaried];
    const size =
      result instanceof SeriesValue
        ? result.series.length
        : result instanceof ListValue || typeof result === 'string'
          ? result.length
          : 0;
    this.sampleBudget -= 1 + size / 100;
    return result === undefined || varies || size > MOST_SAMPLED_POINTS ? undefined : hold(result);
  }

  /** Runs an action whose messages say "a Number" for the stand-in of a number, and so on. */
  describing<Result>(operands: readonly Type[], action: () => Result): Result {
    const nouns = new Map<Value, string>();
    for (const type of operands) {
      if (isExact(type) || !(type.kind ?? type.isScalar)) continue;
      const scalar = unwrap(this.standInsFor(type)[0] ?? null);
      if (typeof scalar !== 'object' && !nouns.has(scalar)) nouns.set(scalar, withArticle(type.kind ?? 'Scalar'));
    }
    return nouns.size > 0 ? describingStandIns(nouns, action) : action();
  }

  /**
   * Sample values that together cover how a type may behave. For an unknown type, only the common kinds are covered.
   */
  standInsFor(type: Type): readonly Value[] {
    if (isExact(type)) return [type.value];
    if (type.specimen) return [new SeriesValue(type.specimen.copy())];
    if (type.isScalar) return SCALAR_KINDS.flatMap((kind) => this.standInsFor({ kind }));
    if (!type.kind) return COMMON_KINDS.flatMap((kind) => this.standInsFor({ kind }));
    if (type.kind === 'Type' || type.kind === 'Transformer') return [blankStructure(type.kind)];
    let values = standInsByKind.get(type.kind);
    if (!values) {
      const session = new Session({ ...this.session.host, now: (): number => 1, random: (): number => 0 });
      const scope = new Scope(session, new Source('', ''), []);
      standInsByKind.set(
        type.kind,
        (values = [STAND_INS[type.kind]].flat().map((text) => hold(evaluateText(text, scope, session.globals)))),
      );
    }
    return values;
  }

  private attemptWithClock<Result>(clock: number, action: () => Result): Outcome<Result> {
    this.clock = clock;
    this.varies = false;
    try {
      const result = action();
      return { result, varies: this.varies };
    } catch (thrown) {
      const [error, argument] = thrown instanceof ArgumentError ? [thrown.error, thrown.argument] : [thrown, undefined];
      if (error instanceof OdslError) return { error, argument, varies: this.varies };
      if (error === CANNOT_TELL || error instanceof Failure) return {};
      throw error;
    }
  }
}

function catalogueOf(store: Store): Store {
  const limited = (view: Transaction): Transaction =>
    new Proxy(view, {
      get: (_, name): unknown => {
        if (name === 'environmentsWith') return () => [];
        if (name === 'onRollback' || name === 'committedState') return () => undefined;
        return name === 'catalogue' || name === 'environment' ? view[name] : cannotTell();
      },
    });
  return { ...readOnly(store), read: (environment, work) => store.read(environment, (view) => work(limited(view))) };
}
