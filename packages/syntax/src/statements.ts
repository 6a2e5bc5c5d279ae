import type * as ast from './generated/ast.js';

// The one table of statements. A statement that is added to the grammar does not compile until it has a row here, and
// if it runs, a row in the interpreter's and in the checker's `statements.ts`. A test checks the rows against the
// grammar.

/** Any statement but a bare expression. */
export type ProperStatement = Exclude<ast.Statement, ast.Expression>;

/**
 * What a bare name means where a statement takes one. It is a variable only if the script has one that holds a string.
 * Otherwise it is a plain `word`, the name of a `stored` schedule, frame or lens, or the name for a `new` one.
 */
export type NameRole = 'word' | 'stored' | 'new';

/** The parts of a node that are expressions and are not optional. */
type RequiredOperand<Node> = {
  [Part in keyof Node]-?: undefined extends Node[Part] ? never : ast.Name extends Node[Part] ? Part : never;
}[keyof Node];

export interface StatementTraits<Node = Record<string, unknown>> {
  /** The words that it can start with. */
  readonly words: readonly string[];
  /** `later` and `hosted` statements parse, and then fail with error 7001 and 7002. */
  readonly support: 'runs' | 'later' | 'hosted';
  /**
   * What follows its keyword. An `expression` may start with a sign or a bracket, so `print -1` is not a subtraction.
   * With `operands` it may not, so `save -1` is a subtraction.
   */
  readonly takes: 'expression' | 'operands' | 'nothing';
  /**
   * How the statements inside it run: at most `once` or in a `loop`, both of which share the variables around them, or
   * as a `function`.
   */
  readonly block: 'none' | 'once' | 'loop' | 'function';
  /**
   * The operands that the grammar requires. If a syntax error leaves one out, an empty name takes its place, so that the
   * checker gets a whole node.
   */
  readonly needs: Readonly<Record<string, true>>;
  /** Set if the vendor's manual does not define it. */
  readonly isExtension?: true;
  /** The word that ends its block, if that is not `end`. */
  readonly closer?: 'next';
  /**
   * What it does to the store. The checker goes on trusting what it has read there after a statement that only `adds`
   * Taus, tags, schedules or frames.
   */
  readonly store: 'nothing' | 'reads' | 'adds' | 'changes lenses' | 'changes items' | 'switches environment';
  /** For a command for schedules and lenses: the arguments of each of its words, as help shows them. */
  readonly usage?: Readonly<Record<string, string>>;
  readonly names?: { readonly [Part in keyof Node]?: NameRole };
}

/** A statement that runs must list every operand that it needs. */
type Row<Node> = StatementTraits<Node> &
  ({ readonly needs: Record<RequiredOperand<Node>, true> } | { readonly support: 'later' | 'hosted' });

const SIMPLE = { support: 'runs', takes: 'operands', needs: {}, block: 'none', store: 'nothing' } as const;
const EXTENSION = { ...SIMPLE, isExtension: true } as const;
const HOSTED = { ...SIMPLE, support: 'hosted' } as const;
const LATER = { ...SIMPLE, support: 'later' } as const;
const AT_TIME = 'NAME TIME [as_of TIME]';

/** Where a mistyped word is equally near to several, the earlier row is suggested. */
export const STATEMENTS = {
  Assignment: { ...SIMPLE, words: [], needs: { target: true, value: true } },
  Print: { ...SIMPLE, words: ['print'], needs: { value: true }, takes: 'expression' },
  If: { ...SIMPLE, words: ['if'], takes: 'expression', block: 'once' },
  For: { ...SIMPLE, words: ['for'], needs: { variable: true }, block: 'loop', closer: 'next' },
  While: { ...SIMPLE, words: ['while'], needs: { condition: true }, takes: 'expression', block: 'loop' },
  FunctionDefinition: { ...SIMPLE, words: ['function'], block: 'function' },
  Return: { ...SIMPLE, words: ['return'], takes: 'expression' },
  Throw: { ...SIMPLE, words: ['throw'], needs: { value: true }, takes: 'expression' },
  OnError: { ...SIMPLE, words: ['on error'] },
  Log: { ...SIMPLE, words: ['log'], needs: { value: true } },
  Setting: { ...SIMPLE, words: ['set'], names: { value: 'word' } },
  Save: { ...SIMPLE, words: ['save'], needs: { item: true }, store: 'changes items' },
  Delete: { ...SIMPLE, words: ['delete'], needs: { item: true }, store: 'changes items' },
  Import: { ...SIMPLE, words: ['import'], store: 'reads' },
  Use: {
    ...SIMPLE,
    words: ['use'],
    needs: { environment: true },
    store: 'switches environment',
    names: { environment: 'word' },
  },
  CreateSchedule: {
    ...EXTENSION,
    words: ['create_schedule'],
    needs: { name: true },
    store: 'adds',
    usage: { create_schedule: 'NAME' },
    names: { name: 'new' },
  },
  CreateFrame: {
    ...EXTENSION,
    words: ['create_frame'],
    needs: { name: true },
    store: 'adds',
    usage: { create_frame: 'NAME MEMBER...' },
    names: { name: 'new', members: 'stored' },
  },
  CreateLens: {
    ...EXTENSION,
    words: ['create_lens'],
    needs: { name: true, expression: true },
    store: 'changes lenses',
    usage: { create_lens: "NAME 'EXPRESSION' [replace]" },
    names: { name: 'new' },
  },
  AddInput: {
    ...EXTENSION,
    words: ['add_input'],
    needs: { lens: true, name: true },
    store: 'changes lenses',
    usage: { add_input: 'LENS NAME [SOURCE]' },
    names: { lens: 'stored', name: 'stored', source: 'stored' },
  },
  Append: {
    ...EXTENSION,
    words: ['append'],
    needs: { schedule: true, value: true, valid: true, expiry: true },
    store: 'adds',
    usage: { append: 'NAME VALUE VALID EXPIRY' },
    names: { schedule: 'stored' },
  },
  TauQuery: {
    ...EXTENSION,
    words: ['valid_at', 'valid_after', 'range', 'at'],
    needs: { source: true, from: true },
    store: 'reads',
    usage: { range: 'NAME START END [as_of TIME]', at: AT_TIME, valid_at: AT_TIME, valid_after: AT_TIME },
    names: { source: 'stored' },
  },
  Rename: {
    ...SIMPLE,
    words: ['rename'],
    needs: { item: true, name: true },
    store: 'changes items',
    names: { name: 'word' },
  },
  Pause: { ...SIMPLE, words: ['pause'] },
  Tag: { ...SIMPLE, words: ['tag'], needs: { item: true, name: true }, store: 'adds', names: { name: 'word' } },
  Transaction: { ...EXTENSION, words: ['transaction'], takes: 'nothing', block: 'once' },
  Jump: { ...EXTENSION, words: ['break', 'continue'], takes: 'nothing' },
  Link: { ...LATER, words: ['link'] },
  Bulk: { ...LATER, words: ['bulk'] },
  Stop: { ...LATER, words: ['fail', 'abort'] },
  ApiKey: { ...HOSTED, words: ['api-key'] },
  Logout: { ...HOSTED, words: ['logout'], takes: 'nothing' },
  Publish: { ...HOSTED, words: ['publish'] },
  Send: { ...HOSTED, words: ['send'] },
  SendMail: { ...HOSTED, words: ['sendmail'] },
  Trigger: { ...HOSTED, words: ['trigger'] },
} as const satisfies { readonly [Node in ProperStatement as Node['$type']]: Row<Node> };

type Table = typeof STATEMENTS;
type RunnableType = { [Type in keyof Table]: Table[Type]['support'] extends 'runs' ? Type : never }[keyof Table];

/** A handler for each statement that runs. `Args` follow the node. */
export type StatementHandlers<Args extends unknown[], Result> = {
  readonly [Node in ProperStatement as Node['$type'] & RunnableType]: (node: Node, ...args: Args) => Result;
};

/** Returns undefined for a statement that does not run. */
export function handlerFor<Args extends unknown[], Result>(
  handlers: StatementHandlers<Args, Result>,
  { $type }: ProperStatement,
): ((node: ProperStatement, ...args: Args) => Result) | undefined {
  return (handlers as Partial<Record<string, (node: never, ...args: Args) => Result>>)[$type] as ReturnType<
    typeof handlerFor<Args, Result>
  >;
}

const TRAITS: ReadonlyMap<string, StatementTraits> = new Map(Object.entries(STATEMENTS));

/** Returns undefined for a bare expression, or a node that is not a statement. */
export const traitsOf = ({ $type }: { readonly $type: string }): StatementTraits | undefined => TRAITS.get($type);

export const isProperStatement = (node: ast.Statement): node is ProperStatement => TRAITS.has(node.$type);

/** Whether the statements inside a node use the same variables as those around it. */
export function sharesVariables(node: { readonly $type: string }): boolean {
  const block = traitsOf(node)?.block;
  return block === 'once' || block === 'loop' || node.$type === 'Branch';
}

/** The first words of the statements that pass a test. */
export const wordsOfStatements = (test: (traits: StatementTraits) => boolean): string[] =>
  [...TRAITS.values()].filter(test).flatMap(({ words }) => words);

/** The words that close or divide a block. */
export const BLOCK_CLOSERS: ReadonlySet<string> = new Set(['elseif', 'else', 'end', 'next']);

/** The words that can start a line, leaving out the `later` and `hosted` statements. */
export const STATEMENT_WORDS: readonly string[] = [
  ...wordsOfStatements(({ support }) => support === 'runs'),
  ...BLOCK_CLOSERS,
];

/** How each command for schedules and lenses is written. */
export const COMMAND_FORMS: ReadonlyMap<string, string> = new Map(
  [...TRAITS.values()].flatMap(({ usage = {} }) =>
    Object.entries(usage).map(([word, parts]) => [word, `${word} ${parts}`]),
  ),
);
