import { parse, Source, spanOf, type ast } from '@odsl/syntax';
import { problem } from '../problems.js';
import { PropertyHolder } from './object.js';
import type { Value } from './value.js';

/** The type that every object has. */
export const ROOT_TYPE = '#Object';

/** A part of a script, with the values that the script's variables in it had when it was reached. */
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

  /** Itself, and then each type that it extends. */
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

/** What `transform` makes. It sees the variables of the script that runs it. */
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

/** As the script has it, from its keyword to its `end`. */
export function definitionText(value: TypeValue | TransformerValue): string {
  const { node, source } = value instanceof TypeValue ? value.definition : value;
  return source.text.slice(spanOf(node).start, spanOf(node).end);
}

const MOST_PARSED = 200;
const parsed = new Map<string, { node: ast.Expression; source: Source }>();

/** Parses the saved text of a type or a transformer. Every read of an object needs its type, so recent ones are kept. */
export function structureIn(
  text: string,
  kind: 'TypeDefinition' | 'Transform',
): { node: ast.Expression; source: Source } {
  let structure = parsed.get(text);
  if (!structure) {
    const source = new Source('script:saved definition', `saved = ${text}`);
    const { tree, problems } = parse(source.text);
    const [statement] = tree.statements;
    if (problems.length > 0 || statement?.$type !== 'Assignment' || statement.value.$type !== kind)
      throw problem('badExpression', 'A saved definition does not parse', 'Save it again from its script.');
    if (parsed.size === MOST_PARSED) parsed.clear();
    parsed.set(text, (structure = { node: statement.value, source }));
  }
  return structure;
}
