import { OdslError } from '@odsl/model';
import { defaultSettings, Failure, type Host, type Settings } from '@odsl/runtime';
import { evaluateText, Scope, Session, structureIn, withArticle, type Call } from '@odsl/runtime/semantics';
import { describe, hold, SeriesValue, TransformerValue, TypeValue, type Kind, type Value } from '@odsl/runtime/values';
import { readOnly, type Store, type Transaction } from '@odsl/store';
import { Source, type ast } from '@odsl/syntax';
import { isExact, type Type } from './types.js';

/** All that the checker may reach. It only reads. */
export interface Surroundings {
  readonly store: () => Store;
  readonly scriptBeside?: Host['scriptBeside'];
}

/** Thrown by whatever the checker cannot know, or must not do. It is made once, since an error's stack is costly. */
const CANNOT_TELL = new Error('The checker cannot tell');

export function cannotTell(): never {
  throw CANNOT_TELL;
}

/** The fault of an argument of a built-in. */
class Blame extends OdslError {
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
  /** Set if it used the clock or chance, so that the result is only one of many. */
  readonly varies?: boolean;
}

/** Two far-apart days in the longest kind of month and year. What fails on both fails whenever it runs. */
const CLOCKS = [190_512_000_000, 3_724_963_200_000] as const;

/** An expression for a value of each kind, which stands in where only the kind is known. */
const ONDATE = 'CurveDate("2024-01-02", "#REOMB")';
const held = (value: string): string => `TimeSeries("2024-01-02", "DAILY", ${value})[0]`;
const SCALARS = ['17', '"?"', 'true'];
const WITNESSES: Readonly<Record<Exclude<Kind, 'Type' | 'Transformer'>, string | readonly string[]>> = {
  ...{ Number: '17', String: '"?"', Boolean: 'true', Null: 'null', Date: 'Date("2024-01-02")', Duration: '1D' },
  ...{
    Calendar: 'BusinessCalendar()',
    List: '[]',
    Object: '{}',
    Point: 'Point(0, 0)',
    TimeSeries: 'TimeSeries("SPARSE")',
  },
  ...{ TimeValue: SCALARS.map(held), Status: `${held('1')}.status`, StatusState: `${held('1')}.status.quality` },
  ...{ Precision: 'TimeSeries("DAILY").precision', Regression: 'simpleRegression(TimeSeries("DAILY"))' },
  ...{
    ExpiryCalendar: `${ONDATE}.calendar`,
    CurveDate: ONDATE,
    Curve: `Curve(${ONDATE})`,
    Contracts: `Curve(${ONDATE}).contracts`,
  },
  ...{ Contract: SCALARS.map((value) => `Contract(${ONDATE}, "M01", ${value})`), Event: 'Event("2024-01-02")' },
  ...{
    SmartTimeSeries: 'SmartTimeSeries("1")',
    EventTimeSeries: 'EventTimeSeries("A:B", "c")',
    SmartCurve: 'SmartCurve()',
  },
  ...{
    EventCurve: 'EventCurve("A:B", "#REOMB", "c", "d")',
    Reference: 'ref("data", "A:B")',
    Filter: '? true',
    Script: 'Script()',
  },
  ...{
    Geometry: 'LineString()',
    Row: 'Row()',
    Matrix: 'Matrix(2, 2)',
  },
  ...{ Tau: 'Tau(17, 0, 1)', Schedule: 'Schedule("s")', Lens: 'Lens("l", "", "value")', Frame: 'Frame("f", ["s"])' },
};

/** Enough of them to get past most parameters. */
const COMMON_KINDS: readonly Kind[] = [
  'Number',
  'Date',
  'Calendar',
  'Duration',
  'TimeSeries',
  'List',
  'Boolean',
  'CurveDate',
  'ExpiryCalendar',
  'Curve',
  'Schedule',
  'Object',
  'String',
];

function blankStructure(kind: 'Type' | 'Transformer'): Value {
  const { node, source } =
    kind === 'Type'
      ? structureIn('type\nend', 'TypeDefinition')
      : structureIn('transform a into object as b\nend', 'Transform');
  return node.$type === 'TypeDefinition'
    ? new TypeValue({ node, source, variables: new Map() }, undefined)
    : new TransformerValue(node as ast.Transform, source);
}

const witnesses = new Map<Kind, readonly Value[]>();

/** Runs the runtime's own code on a host that writes nothing, and reads nothing of a store but its catalogue. */
export class Sandbox {
  readonly call: Call;
  /** Unknown after a `use` whose name is. */
  environment: string | undefined = defaultSettings().environment;
  private readonly session: Session;
  private varies = false;
  private clock: number = CLOCKS[0];

  /** `unsure` holds the settings that the script may change. */
  constructor(surroundings: Surroundings, unsure: ReadonlySet<string>) {
    const varying = (value: () => number) => (): number => {
      this.varies = true;
      return value();
    };
    const host: Host = {
      ...{
        write: cannotTell,
        log: cannotTell,
        plot: cannotTell,
        sleep: cannotTell,
        user: '',
        scriptBeside: surroundings.scriptBeside,
      },
      ...{
        now: varying(() => this.clock),
        random: varying(() => 0.5),
        store: (): Store => catalogueOf(surroundings.store()),
      },
    };
    const settings: Settings = defaultSettings();
    const hide = (owner: object, name: string, get: () => unknown = cannotTell): void =>
      void Object.defineProperty(owner, name, { get });
    if (unsure.has('precision')) hide(settings.rounding, 'decimals');
    if (unsure.has('rounding')) hide(settings.rounding, 'mode');
    if (unsure.has('missing')) hide(settings, 'missing');
    hide(settings, 'environment', () => this.environment ?? cannotTell());
    this.session = new Session(host, settings);
    const { derivation, lookup, compileCheck, compileFormula, compileFilter, compileLens } = this.session;
    this.call = {
      ...{ host, settings, derivation, lookup, compileCheck, compileFormula, compileFilter, compileLens },
      ...{
        nameOf: cannotTell,
        evaluate: cannotTell,
        variable: cannotTell,
        variableNames: cannotTell,
        runTransformer: cannotTell,
        evaluateOn: cannotTell,
      },
      blame: (argument, error): Blame => new Blame(error, argument),
      about: <Result>(argument: number, action: () => Result): Result => {
        try {
          return action();
        } catch (error) {
          throw error instanceof OdslError ? new Blame(error, argument) : error;
        }
      },
    };
  }

  attempt<Result>(action: () => Result): Outcome<Result> {
    const first = this.attemptAt(CLOCKS[0], action);
    if (!first.error || !first.varies) return first;
    return this.attemptAt(CLOCKS[1], action).error ? first : {};
  }

  /** Values that together behave as a type may. For an unknown type they are only some of those. */
  witnessesOf(type: Type): readonly Value[] {
    if (isExact(type)) return [type.value];
    if (type.specimen) return [new SeriesValue(type.specimen.copy())];
    if (!type.kind) return COMMON_KINDS.flatMap((kind) => this.witnessesOf({ kind }));
    if (type.kind === 'Type' || type.kind === 'Transformer') return [blankStructure(type.kind)];
    let values = witnesses.get(type.kind);
    if (!values) {
      const session = new Session({ ...this.session.host, now: (): number => 1, random: (): number => 0 });
      const scope = new Scope(session, new Source('', ''), []);
      witnesses.set(
        type.kind,
        (values = [WITNESSES[type.kind]].flat().map((text) => hold(evaluateText(text, scope, session.globals)))),
      );
    }
    return values;
  }

  /** A message about witnesses, put in terms of the types that they stand for. */
  reworded(error: OdslError, types: readonly Type[]): OdslError {
    let { message } = error;
    for (const type of types) {
      if (
        isExact(type) ||
        !type.kind ||
        !['Number', 'String', 'Boolean', 'TimeValue', 'Contract', 'Tau'].includes(type.kind)
      )
        continue;
      const said = describe(
        this.witnessesOf({ kind: type.kind === 'String' || type.kind === 'Boolean' ? type.kind : 'Number' })[0] ?? null,
      );
      const noun = withArticle(type.kind);
      message = message.replace(said, noun).replace(`T${said.slice(1)}`, `A${noun.slice(1)}`);
    }
    return new OdslError(error, message, error.hint, error.part).offering(error.choices ?? []);
  }

  private attemptAt<Result>(clock: number, action: () => Result): Outcome<Result> {
    [this.clock, this.varies] = [clock, false];
    try {
      const result = action();
      return { result, varies: this.varies };
    } catch (thrown) {
      const [error, argument] = thrown instanceof Blame ? [thrown.error, thrown.argument] : [thrown, undefined];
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
        return name === 'catalogue' || name === 'environment' ? view[name] : cannotTell();
      },
    });
  return { ...readOnly(store), read: (environment, work) => store.read(environment, (view) => work(limited(view))) };
}
