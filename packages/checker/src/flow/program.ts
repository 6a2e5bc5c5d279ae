import { isSavedSource } from '@odsl/runtime';
import { FUNCTIONS, SERVICES } from '@odsl/runtime/library';
import { namesFile, scriptSource } from '@odsl/runtime/semantics';
import {
  parse,
  spanOf,
  traitsOf,
  walk,
  type ast,
  type AstNode,
  type Parsed,
  type Source,
  type Span,
  type StatementTraits,
} from '@odsl/syntax';
import { effectsOf, noEffects, type Effects } from './effects.js';
import { testedBy } from './guards.js';
import { Sandbox, type CheckerHost } from './sandbox.js';

/** One script, parsed. */
export interface Unit extends Parsed<ast.Script> {
  readonly source: Source;
}

/** The line with a syntax error that holds an offset, if there is one. */
export const faultyLineAt = ({ faultyLines }: Unit, offset: number): Span | undefined =>
  faultyLines.find((line) => line.start <= offset && offset < line.end);

/** Whether a span overlaps a line that has a syntax error. */
export const touchesFaultyLine = ({ faultyLines }: Unit, { start, end }: Span): boolean =>
  faultyLines.some((line) => line.start < end && start < line.end);

export interface DefinedFunction {
  readonly node: ast.FunctionDefinition;
  readonly unit: Unit;
}

type Body = ast.For | ast.While | ast.FunctionDefinition | ast.Method | ast.Transform | ast.Script;

const MOST_UNITS = 200;

/** A script and everything that it imports, with facts about the whole that can be read from the syntax alone. */
export class Program {
  readonly units: Unit[] = [];
  /** The script that each import refers to, if it was found. */
  readonly imports = new Map<ast.Import, Unit | undefined>();
  /** All the definitions of each function name, with those of the main script first. */
  readonly functions = new Map<string, DefinedFunction[]>();
  /** The names of the methods of all declared types. */
  readonly methods = new Set<string>();
  /** The options that are `set` anywhere, and the custom properties that are assigned anywhere. */
  readonly settings = new Set<string>();
  readonly properties = new Set<string>();
  readonly readProperties = new Set<string>();
  /** The variables that a declared type is assigned to. */
  readonly typeNames = new Set<string>();
  /** The strings in conditions, such as the name in `if "fee" in keys(trade)`. */
  readonly testedWords = new Set<string>();
  /** The keys of all object literals. */
  readonly keys = new Set<string>();
  /** The text of each expression that a guard asks about, as in `if x`, `x == null` and `x.isMissing()`. */
  readonly tested = new Set<string>();
  /** The names that are read anywhere. */
  readonly names = new Set<string>();
  ignoresErrors = false;
  changesStore = false;
  /** Whether a function or a method changes the store. */
  changesStoreInFunction = false;
  switchesEnvironment = false;
  private readonly effects = new Map<Body, Effects>();
  /** All methods and transformers. */
  private readonly bodies: (ast.Method | ast.Transform)[] = [];
  private sharedEffects: Effects | undefined;

  constructor(
    readonly main: Unit,
    host: CheckerHost,
  ) {
    this.units.push(main);
    for (const unit of this.units) this.collectFacts(unit, host);
  }

  /** Whether an import is missing or has a syntax error, so that there may be functions that the checker cannot see. */
  get isIncomplete(): boolean {
    return [...this.imports.values()].some((unit) => !unit || unit.problems.length > 0);
  }

  /**
   * Whether the program calls a built-in that reads, or may change, variables whose names are known only at run time.
   */
  usesVariables(how: 'reads' | 'changes'): boolean {
    const uses = [...FUNCTIONS.values()].filter(
      ({ usesVariables }) => usesVariables === how || usesVariables === 'changes',
    );
    return uses.some(({ name }) => this.names.has(name));
  }

  /** The definition that a call of `name` refers to, or undefined if it is missing or ambiguous. */
  functionNamed(name: string): DefinedFunction | undefined {
    const [first, second] = this.functions.get(name) ?? [];
    return !second || (first?.unit === this.main && second.unit !== this.main) ? first : undefined;
  }

  effectsOf(block: Body): Effects {
    let effects = this.effects.get(block);
    if (!effects) {
      const takesByref = (name: string, at: number): boolean =>
        this.functions.get(name)?.some(({ node }) => node.parameters[at]?.byref) ??
        (this.isIncomplete && !FUNCTIONS.has(name));
      this.effects.set(
        block,
        (effects = effectsOf(
          block.$type === 'For' || block.$type === 'While' || block.$type === 'Transform' ? [block] : block.statements,
          takesByref,
        )),
      );
    }
    return effects;
  }

  /** What all functions, methods and transformers, taken together, may do to the script's variables. */
  get functionEffects(): Effects {
    if (this.sharedEffects) return this.sharedEffects;
    const shared = noEffects();
    for (const node of [...[...this.functions.values()].flat().map((each) => each.node), ...this.bodies]) {
      const { assigned, changed } = this.effectsOf(node);
      const isOwn = (name: string): boolean =>
        node.$type !== 'Transform' && node.parameters.some((parameter) => parameter.name === name);
      for (const name of changed) if (!isOwn(name)) shared.changed.add(name);
      // A name that is both assigned and changed may be a global that is passed by reference.
      for (const name of assigned.keys())
        if (!isOwn(name) && (name.startsWith('#') || changed.has(name))) shared.assigned.set(name, 2);
    }
    return (this.sharedEffects = shared);
  }

  private collectFacts(unit: Unit, host: CheckerHost): void {
    const noteTested = (node: ast.Expression | undefined): void => {
      if (node?.$type === 'Parenthesized') noteTested(node.inner);
      else if (node) this.tested.add(unit.source.text.slice(spanOf(node).start, spanOf(node).end));
    };
    walk(unit.tree, (node) => {
      if (node.$type === 'Name') {
        this.names.add(node.name);
        return false;
      }
      testedBy(node)?.forEach(noteTested);
      const store = traitsOf(node)?.store;
      if (store === 'changes items' || store === 'changes lenses' || store === 'adds')
        this.changesStoreInFunction ||= isInFunction(node);
      this.switchesEnvironment ||= store === 'switches environment';
      this.changesStore ||= this.switchesEnvironment || store === 'changes items' || store === 'changes lenses';
      if (node.$type === 'Setting') this.settings.add(node.option);
      else if (node.$type === 'StringLiteral' && isInCondition(node)) this.testedWords.add(node.value);
      else if (node.$type === 'Assignment' && node.value.$type === 'TypeDefinition' && node.target.$type === 'Name')
        this.typeNames.add(node.target.name);
      else if (node.$type === 'ObjectEntry') this.keys.add(node.key);
      else if (node.$type === 'OnError') this.ignoresErrors = true;
      else if (node.$type === 'Member')
        (node.$containerProperty === 'target' ? this.properties : this.readProperties).add(node.name);
      else if (node.$type === 'Method' || node.$type === 'Transform') this.bodies.push(node);
      else if (node.$type === 'TypeProperty' && node.method) this.methods.add(node.name);
      else if (node.$type === 'Import') this.imports.set(node, this.load(node, unit, host));
      else if (node.$type === 'FunctionDefinition')
        this.functions.set(node.name, [...(this.functions.get(node.name) ?? []), { node, unit }]);
      return true;
    });
  }

  private load({ script }: Partial<ast.Import>, from: Unit, host: CheckerHost): Unit | undefined {
    const id = script?.path.at(-1) as ast.Expression | undefined;
    if (id?.$type !== 'StringLiteral' || script?.version || this.units.length === MOST_UNITS) return undefined;
    const sandbox = new Sandbox(host, new Set());
    const search = { from: from.source, isFile: script !== undefined && namesFile(script) };
    const { result: source } = sandbox.attempt(() => scriptSource(id.value, search, sandbox.call));
    if (!source || (isSavedSource(source) && this.units.some(maySwapSavedScripts))) return undefined;
    const known = this.units.find((unit) => unit.source.name === source.name);
    if (!known) this.units.push({ ...parse(source.text), source });
    return known ?? this.units.at(-1);
  }
}

/**
 * Whether a script may save a script or switch environment, so that an import may load a different saved script from
 * the one in the store now.
 */
function maySwapSavedScripts({ tree }: Unit): boolean {
  const seen = new Set<StatementTraits['store'] | 'a script' | undefined>();
  walk(tree, (node) => {
    const holdsScript =
      node.$type === 'ActiveVariable'
        ? SERVICES.get(node.service)?.gives === 'Script'
        : node.$type === 'Name' && FUNCTIONS.get(node.name)?.signatures.some(({ returns }) => returns === 'Script');
    seen.add(holdsScript ? 'a script' : traitsOf(node)?.store);
    return node.$type !== 'Import';
  });
  return seen.has('switches environment') || (seen.has('a script') && seen.has('changes items'));
}

const isInFunction = ({ $container: outer }: AstNode): boolean =>
  outer !== undefined && (outer.$type === 'FunctionDefinition' || outer.$type === 'Method' || isInFunction(outer));

/** A key in brackets does not count: `if row["lot"] > 5` takes that column for granted. */
const isInCondition = ({ $container: outer, $containerProperty: part }: AstNode): boolean =>
  part === 'condition' || (outer !== undefined && part !== 'statements' && part !== 'index' && isInCondition(outer));
