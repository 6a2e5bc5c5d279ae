import { isPlainName } from '@odsl/model';
import { SERVICES } from '@odsl/runtime/library';
import { LENS_WORDS, roleOf } from '@odsl/runtime/semantics';
import {
  spanOf,
  traitsOf,
  walk,
  type ast,
  type AstNode,
  type NameRole,
  type Span,
  type SyntaxNode,
} from '@odsl/syntax';
import { localsOf } from '../flow/locals.js';
import type { Unit } from '../flow/program.js';
import { contentOf } from '../flow/spans.js';
import { contentOfString, signaturesFor } from './built-in-calls.js';
import { embeddedExpression, writtenName, type Embedded } from './embedded.js';
import { isField } from './fields.js';

/** One appearance of a name in a script. */
export interface Occurrence {
  readonly name: string;
  /** `stored` is a schedule, a frame or a lens, and `input` a name that a lens binds to another source. */
  readonly kind: 'variable' | 'function' | 'stored' | 'input';
  /** What the name belongs to: the function of a local variable, or the lens of an input. */
  readonly owner?: ast.FunctionDefinition | string | undefined;
  readonly role: 'definition' | 'write' | 'read';
  readonly span: Span;
  readonly node: SyntaxNode;
}

/** The role of a bare name in this position, if it is not simply a variable. */
function nameRoleOf(node: SyntaxNode): NameRole | undefined {
  const [parent, part = ''] = [node.$container as SyntaxNode, node.$containerProperty];
  return parent.$type === 'ActiveVariable' && part === 'version' ? 'word' : traitsOf(parent)?.names?.[part];
}

const readsStoredNames = (service: string): boolean => SERVICES.get(service)?.holds === 'tau';

const occurrencesByTree = new WeakMap<ast.Script, readonly Occurrence[]>();

/** All the names in a script, in source order, including those in embedded expressions. */
export function occurrencesIn(unit: Unit): readonly Occurrence[] {
  let occurrences = occurrencesByTree.get(unit.tree);
  if (!occurrences) occurrencesByTree.set(unit.tree, (occurrences = findOccurrences(unit)));
  return occurrences;
}

function findOccurrences({ tree, source: { text } }: Unit): Occurrence[] {
  const found: Occurrence[] = [];
  const add = (
    node: SyntaxNode,
    name: string,
    kind: Occurrence['kind'],
    role: Occurrence['role'],
    span: Span,
    owner?: Occurrence['owner'],
  ): void => {
    found.push({ name, kind, owner, role, span, node });
  };
  /** Names that are variables only if the script has such a variable. Each maps to its other meaning, if any. */
  const ambiguous = new Map<Occurrence, Occurrence | undefined>();
  const variable = (node: SyntaxNode, at: AstNode, name: string, role: Occurrence['role'], span: Span): void => {
    const outer = functionAround(at);
    const owner = outer && localsOf(outer).has(name) ? outer : undefined;
    if (owner?.name === name) add(node, name, 'function', role, span);
    else add(node, name, 'variable', role, span, owner);
  };
  const stored = (node: ast.Expression, name: string, defines: boolean): Occurrence => {
    const parent = node.$container as SyntaxNode;
    const owner =
      parent.$type === 'AddInput' && parent.name === node && parent.source ? writtenName(parent.lens) : undefined;
    return {
      name,
      kind: owner ? 'input' : 'stored',
      owner,
      role: defines || owner ? 'definition' : 'read',
      span: contentOf(spanOf(node), text),
      node,
    };
  };
  const inString = (literal: ast.StringLiteral, embedded: Embedded): void => {
    walk(embedded.tree, (node) => {
      if (node.$type !== 'Name' || !node.name) return true;
      const span = embedded.place(spanOf(node));
      const { language, lens } = embedded;
      if (node.$containerProperty === 'callee') add(node, node.name, 'function', 'read', span);
      else if (language === 'lens' && !LENS_WORDS.includes(node.name))
        add(node, node.name, 'stored', 'read', span, lens);
      else if (language === 'expression' || (language === 'filter' && roleOf(node) !== 'field'))
        variable(node, literal, node.name, 'read', span);
      return true;
    });
  };

  walk(tree, (node) => {
    if (
      node.$type !== 'Name' &&
      node.$type !== 'StringLiteral' &&
      node.$type !== 'Parameter' &&
      node.$type !== 'FunctionDefinition'
    )
      return true;
    const name = node.$type === 'StringLiteral' ? node.value : node.name;
    if (!name) return true;
    const [span, parent] = [spanOf(node), node.$container as SyntaxNode];
    const part = node.$containerProperty;
    const role = nameRoleOf(node);
    const isStored = role === 'stored' || role === 'new';
    if (node.$type === 'FunctionDefinition') {
      const start = text.indexOf(name, span.start + 'function'.length);
      add(node, name, 'function', 'definition', { start, end: start + name.length });
    } else if (node.$type === 'Parameter') {
      if (parent.$type === 'FunctionDefinition')
        add(node, name, 'variable', 'definition', { start: span.end - name.length, end: span.end }, parent);
    } else if (node.$type === 'StringLiteral') {
      const content = contentOfString(node);
      const embedded =
        (content ?? (parent.$type === 'CreateLens' || parent.$type === 'Filter'))
          ? embeddedExpression(node, text)
          : undefined;
      const service = parent.$type === 'ActiveVariable' && node.$containerProperty === 'path' ? parent.service : '';
      if (embedded) inString(node, embedded);
      else if (content === 'variable name') variable(node, node, name, 'read', contentOf(span, text));
      else if (content === 'new stored name' || (isStored ? isPlainName(name) : readsStoredNames(service)))
        found.push(stored(node, name, content !== undefined || role === 'new'));
      // An input may be named with its offset, as in `temp[-1]`.
      else if (content === 'stored name' && isPlainName(name))
        found.push(stored(node, name.replace(/[[@].*/s, ''), false));
    } else if (part === 'callee') {
      add(node, name, 'function', 'read', span);
    } else if (!isField(node)) {
      variable(
        node,
        node,
        name,
        part === 'target' || (parent.$type === 'For' && part === 'variable') ? 'write' : 'read',
        span,
      );
      if (role) ambiguous.set(found.at(-1) as Occurrence, isStored ? stored(node, name, role === 'new') : undefined);
    }
    return true;
  });
  return resolveAmbiguous(found, ambiguous);
}

function resolveAmbiguous(
  found: readonly Occurrence[],
  ambiguous: ReadonlyMap<Occurrence, Occurrence | undefined>,
): Occurrence[] {
  if (ambiguous.size === 0 && !found.some(({ kind }) => kind === 'stored')) return [...found];
  const isGlobal = (each: Occurrence): boolean => each.kind === 'variable' && each.role === 'write' && !each.owner;
  const globals = new Set(found.filter(isGlobal).map(({ name }) => name));
  const alternatives = [...ambiguous.values()].filter((each) => each !== undefined);
  const inputs = new Set(
    [...found, ...alternatives].flatMap(({ kind, owner, name }) =>
      kind === 'input' ? `${owner as string} ${name}` : [],
    ),
  );
  // A variable that is assigned a string or a loop's items may hold a stored name, unlike one that is assigned a number
  // or a schedule.
  const mayHoldNames = new Set(found.filter((each) => isGlobal(each) && mayBeText(each.node)).map(({ name }) => name));
  return found.flatMap((each): Occurrence | [] => {
    const isVariable = each.owner !== undefined || (ambiguous.get(each) ? mayHoldNames : globals).has(each.name);
    if (ambiguous.has(each) && !isVariable) return ambiguous.get(each) ?? [];
    if (each.kind !== 'stored') return each;
    const span = { start: each.span.start, end: each.span.start + each.name.length };
    return inputs.has(`${each.owner as string} ${each.name}`)
      ? { ...each, kind: 'input' }
      : { ...each, owner: undefined, span };
  });
}

function mayBeText(target: SyntaxNode): boolean {
  const parent = target.$container as SyntaxNode;
  const value = parent.$type === 'Assignment' ? parent.value : undefined;
  if (value?.$type === 'ActiveVariable') return !readsStoredNames(value.service);
  if (value?.$type !== 'Call') return value?.$type !== 'NumberLiteral';
  return !signaturesFor(value).some(({ parameters }) => parameters.some(({ holds }) => holds === 'new stored name'));
}

function functionAround(node: AstNode): ast.FunctionDefinition | undefined {
  let outer = node.$container;
  while (outer && outer.$type !== 'FunctionDefinition') outer = outer.$container;
  return outer as ast.FunctionDefinition | undefined;
}
