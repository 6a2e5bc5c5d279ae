import { OdslError, type ProblemKind } from '@odsl/model';
import { constantNamed, unknownName } from '@odsl/runtime/semantics';
import { spanOf, type ast, type SyntaxNode } from '@odsl/syntax';
import { join } from '../types/join.js';
import { typeOfValue, UNKNOWN, widen, type Type } from '../types/type.js';
import type { Effects } from './effects.js';
import type { Flow } from './flow.js';
import type { Frame, Place } from './frame.js';

const keyOf = ({ locals, prefix }: Frame, name: string): string => (locals.has(name) ? prefix + name : name);

/** A variable's type, or undefined if it is certainly unassigned. A local with no value falls back to the global. */
export function peek(flow: Flow, name: string, frame = flow.frame): Type | undefined {
  const link = frame.links.get(name);
  if (link) return link.get();
  if (name === 'error' && flow.program.ignoresErrors) return UNKNOWN;
  const own = frame.locals.has(name) ? flow.state.get(frame.prefix + name) : undefined;
  if (own && !own.mayBeUnset) return own;
  const global = flow.state.get(name) ?? (name.startsWith('#') ? UNKNOWN : undefined);
  // A caller may have set a name that starts with #.
  if (global?.mayBeUnset && name.startsWith('#')) return UNKNOWN;
  return own && global ? join(own, global) : (own ?? global);
}

export function assign(flow: Flow, name: string, type: Type, value?: ast.Expression): void {
  const { frame } = flow;
  const link = frame.links.get(name);
  if (link) link.set(type, false, value);
  else flow.state.set(keyOf(frame, name), type);
}

export const SKIPPED_VARIABLE: ProblemKind = {
  code: 8007,
  title: 'Warning: a variable is read that only some branches of an `if` assign.',
  example: 'if random() > 0.5\n    verdict = "good"\nend\nprint verdict',
};

/** Warns unless a further condition, or an exit, may keep the paths that lack the variable from this read. */
function checkSkipped(flow: Flow, node: ast.Name, { node: skipping, jumps }: NonNullable<Type['skippedBy']>): void {
  const { start } = spanOf(skipping);
  for (
    let outer = node.$container as SyntaxNode | undefined;
    outer && spanOf(outer).start > start;
    outer = outer.$container as SyntaxNode | undefined
  ) {
    const isChoice =
      outer.$type === 'If' ||
      outer.$type === 'Conditional' ||
      (outer.$type === 'Binary' && ['and', 'or'].includes(outer.operator));
    const first = outer.$type === 'If' ? outer.branches[0]?.condition : undefined;
    if (isChoice && !(first && spanOf(node).end <= spanOf(first).end)) return;
  }
  if (flow.jumps > jumps || flow.program.tested.has(node.name) || node.name.startsWith('#') || flow.ignoresErrors)
    return;
  const { line } = flow.frame.unit.source.positionAt(start);
  const message = `${node.name} has no value here if the \`if\` on line ${line} takes a branch that does not assign it`;
  flow.report(
    spanOf(node),
    new OdslError(SKIPPED_VARIABLE, message, 'Assign it in every branch, or before the `if`.'),
    'warning',
  );
}

export function read(flow: Flow, node: ast.Name, frame = flow.frame): Type {
  const { name } = node;
  const type = peek(flow, name, frame);
  if (type?.skippedBy && flow.frame === frame) checkSkipped(flow, node, type.skippedBy);
  if (type)
    return !type.mayBeUnset
      ? type
      : constantNamed(name) !== undefined
        ? UNKNOWN
        : { ...type, mayBeUnset: false, skippedBy: undefined };
  const constant = constantNamed(name);
  if (constant !== undefined) return typeOfValue(constant);
  if (flow.frame === frame && !isInFaultyText(flow, name)) {
    flow.report(
      spanOf(node),
      unknownName(name, visibleNames(flow), [...flow.program.functions.keys()]),
      severityOfUnknown(flow),
    );
  }
  flow.state.set(keyOf(frame, name), { mayBeUnset: true });
  return UNKNOWN;
}

/**
 * An unknown name in a function is only a warning if the script has nothing but functions and imports, since the script
 * that imports it may define the name.
 */
export function severityOfUnknown({ frame, program }: Flow): 'warning' | 'error' {
  const isLibrary = program.main.tree.statements.every(
    ({ $type }) => $type === 'FunctionDefinition' || $type === 'Import',
  );
  return isLibrary && frame.owner ? 'warning' : 'error';
}

/** Whether a name appears on a line with a syntax error, which may have been meant to define it. */
export function isInFaultyText({ frame: { unit } }: Flow, name: string): boolean {
  return unit.faultyLines.some(({ start, end }) =>
    unit.source.text
      .slice(start, end)
      .split(/[^#\p{L}\d_]+/u)
      .includes(name),
  );
}

const MOST_SUGGESTED = 2000;

function visibleNames({ state, frame, diagnostics }: Flow): string[] {
  // Searching very many names for a suggestion, for each of very many problems, would take too long.
  if (diagnostics.length > MOST_SUGGESTED / 10) return [];
  const own = [...frame.locals].filter((name) => frame.links.has(name) || state.get(frame.prefix + name));
  return [...own, ...[...state.keys()].filter((key) => !key.includes(' '))].slice(-MOST_SUGGESTED);
}

/** A variable as a place. A write through it, such as `a.b = 1`, changes the global `a` unless there is a local `a`. */
export function variablePlace(flow: Flow, node: ast.Name): Place {
  const { frame } = flow;
  const { name } = node;
  return (
    frame.links.get(name) ?? {
      get: () => read(flow, node, frame),
      set: (type): void => {
        const own = frame.locals.has(name) ? flow.state.get(frame.prefix + name) : undefined;
        const global = own && !own.mayBeUnset ? undefined : flow.state.get(name);
        if (own?.mayBeUnset && global)
          for (const key of [name, keyOf(frame, name)]) flow.state.set(key, { mayBeUnset: true });
        else flow.state.set(own || !global ? keyOf(frame, name) : name, type);
      },
    }
  );
}

/**
 * Forgets what is known about the variables that the effects may change. `scope` is 'frame' for the effects of the
 * current frame's code, and 'globals' for those of other functions.
 */
export function forget(flow: Flow, { assigned, changed }: Effects, scope: 'frame' | 'globals'): void {
  const { state, frame } = flow;
  for (const name of new Set([...changed, ...assigned.keys()])) {
    const afterEffects = (type: Type | undefined): Type => ({
      ...(assigned.has(name) || !type ? UNKNOWN : widen(type)),
      mayBeUnset: type?.mayBeUnset ?? !type,
    });
    const link = scope === 'frame' ? frame.links.get(name) : undefined;
    const keys =
      scope === 'frame' && frame.locals.has(name)
        ? [frame.prefix + name, ...(changed.has(name) ? [name] : [])]
        : [name];
    if (link) link.set(afterEffects(link.get()));
    else
      for (const key of keys)
        if (state.get(key) || (key === keys[0] && assigned.has(name))) state.set(key, afterEffects(state.get(key)));
  }
}

/** Forgets the variables' types and the store's contents, after code that the checker cannot see. */
export function forgetEverything(flow: Flow): void {
  for (const key of flow.state.keys())
    if (!key.includes('  ') && !key.startsWith(' ')) flow.state.set(key, { mayBeUnset: true });
  [flow.storeChange, flow.sandbox.environment] = ['any', undefined];
  flow.storeGeneration++;
  flow.saved.addAnything();
}

/** Whether the script asks anywhere if an expression has a value: itself, or the variable that it is assigned to. */
export function isTested(flow: Flow, node: ast.Expression): boolean {
  const { tested } = flow.program;
  const parent = node.$container as SyntaxNode;
  if (tested.size === 0) return false;
  if (tested.has(flow.textOf(node))) return true;
  if (parent.$type === 'Assignment' && parent.value === node) return tested.has(flow.textOf(parent.target));
  return parent.$type === 'Member' && node.$type === 'Index' && isTested(flow, parent);
}
