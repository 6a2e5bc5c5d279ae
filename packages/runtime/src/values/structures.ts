import { parse, Source, spanOf, type ast } from '@odsl/syntax';
import { problem } from '../problems.js';
import { PropertyHolder } from './object.js';
import type { Value } from './value.js';

/** The type that every object has. */
export const ROOT_TYPE = '#Object';

/** A syntax node, with the values that the script's variables in it had when execution reached it. */
export interface Captured<Node> {
  readonly node: Node;
  readonly source: Source;
  readonly variables: ReadonlyMap<string, Value>;
}

/** A declared type: its own members, and the type that it extends. */
export class TypeValue extends PropertyHolder {
  constructor(
    readonly definition: Captured<ast.TypeDefinition>,
    readonly base: TypeValue | undefined,
  ) {
    super();
  }

  get id(): string | undefined {
    const id = this.property('id');
    return typeof id === 'string' ? id : undefined;
  }

  /** This type, followed by its base types from the nearest to the furthest. */
  get lineage(): TypeValue[] {
    return [this, ...(this.base?.lineage ?? [])];
  }

  get isVersioned(): boolean {
    return this.lineage.some(({ definition }) => definition.node.versioned);
  }

  clone(): TypeValue {
    return new TypeValue(this.definition, this.base).takeProperties(this);
  }
}

/** The value of a `transform` block. It sees the variables of the script that runs it. */
export class TransformerValue extends PropertyHolder {
  constructor(
    readonly node: ast.Transform,
    readonly source: Source,
  ) {
    super();
  }

  clone(): TransformerValue {
    return new TransformerValue(this.node, this.source).takeProperties(this);
  }
}

/** The source text of a type or a transformer, from its keyword to its `end`. */
export function definitionText(value: TypeValue | TransformerValue): string {
  const { node, source } = value instanceof TypeValue ? value.definition : value;
  return source.text.slice(spanOf(node).start, spanOf(node).end);
}

const MAX_CACHE_SIZE = 200;
const parseCache = new Map<string, { node: ast.Expression; source: Source }>();

/** Parses the saved text of a type or a transformer. Every read of an object needs its type, so results are cached. */
export function parseSavedDefinition(
  text: string,
  kind: 'TypeDefinition' | 'Transform',
): { node: ast.Expression; source: Source } {
  let structure = parseCache.get(text);
  if (!structure) {
    const source = new Source('script:saved definition', `saved = ${text}`);
    const { tree, problems } = parse(source.text);
    const [statement] = tree.statements;
    if (problems.length > 0 || statement?.$type !== 'Assignment' || statement.value.$type !== kind)
      throw problem('badExpression', 'A saved definition does not parse', 'Save it again from its script.');
    if (parseCache.size === MAX_CACHE_SIZE) parseCache.clear();
    parseCache.set(text, (structure = { node: statement.value, source }));
  }
  return structure;
}
