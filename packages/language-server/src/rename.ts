import type { Occurrence, Unit } from '@odsl/checker';
import { FUNCTIONS } from '@odsl/runtime/library';
import { parse, spanOf, type ast, type AstNode, type SyntaxNode } from '@odsl/syntax';
import {
  LSPErrorCodes,
  ResponseError,
  type Range,
  type RenameParams,
  type TextEdit,
  type WorkspaceEdit,
} from 'vscode-languageserver';
import { definitionsAmong, locationsOf, occurrenceAt, usesAt, type Use } from './navigation.js';
import { rangeOf } from './positions.js';
import type { Workspace } from './workspace.js';

/** Only a name that a script of the workspace defines can be renamed. */
export function prepareRename(workspace: Workspace, unit: Unit, offset: number): Range | undefined {
  const uses = usesAt(workspace, unit, offset);
  const own = occurrenceAt(workspace.checked(unit).occurrences, offset);
  const isOurs = definitionsAmong(uses).length > 0 && locationsOf(workspace, uses).length === uses.length;
  return own && isOurs ? rangeOf(unit.source, own.span) : undefined;
}

export function rename(
  workspace: Workspace,
  unit: Unit,
  offset: number,
  { newName }: RenameParams,
): WorkspaceEdit | undefined {
  if (!prepareRename(workspace, unit, offset)) return undefined;
  const uses = usesAt(workspace, unit, offset);
  const reason = reasonToRefuse(workspace, uses, newName);
  if (reason !== undefined) throw new ResponseError(LSPErrorCodes.RequestFailed, reason);
  const changes: Record<string, TextEdit[]> = {};
  for (const { uri, range } of locationsOf(workspace, uses)) (changes[uri] ??= []).push({ range, newText: newName });
  return { changes };
}

/** The reason to refuse a rename: the new name is invalid, or would change what a script does. */
function reasonToRefuse(workspace: Workspace, uses: readonly Use[], name: string): string | undefined {
  const { name: old, kind, owner } = uses[0] as Use;
  if (name === old) return undefined;
  const { tree, problems } = parse(`${name} = ${name}`);
  const [statement] = tree.statements;
  const isName =
    problems.length === 0 &&
    statement?.$type === 'Assignment' &&
    statement.value.$type === 'Name' &&
    statement.value.name === name;
  if (!isName || (kind !== 'variable' && kind !== 'function' && ['vt', 'et', 'value'].includes(name)))
    return `${name} cannot be a name here.`;
  if (name.startsWith('#') !== old.startsWith('#') && kind === 'variable')
    return 'A name that starts with # is never local, so either both names start with it, or neither.';
  if (kind === 'variable' && [name, old].includes('error'))
    return '`on error ignore` keeps its message in the variable error.';
  const hidden = kind === 'variable' ? hiddenUse(workspace, uses[0] as Use) : undefined;
  if (hidden) return hidden;
  const units = new Set(uses.map((use) => use.unit));
  const isTaken = [...units].some((each) => {
    const { occurrences, program } = workspace.checked(each);
    const clashes = (other: Occurrence): boolean =>
      other.name === name &&
      (other.kind === kind
        ? kind !== 'variable' || !owner || (other.owner ?? owner) === owner
        : (kind === 'variable') !== (other.kind === 'variable') &&
          other.role !== 'read' &&
          [kind, other.kind].some((each) => each === 'function' || each === 'stored'));
    return occurrences.some(clashes) || (kind === 'function' && (program.functions.has(name) || FUNCTIONS.has(name)));
  });
  if (isTaken) return `The name ${name} is in use already.`;
  const saved = kind === 'variable' ? uses.find((use) => isSavedUnderItsName(workspace, use, uses)) : undefined;
  return (
    saved &&
    `${old} is saved under its variable's name on line ${saved.unit.source.positionAt(spanOf(saved.node).start).line}. Give it an id, or a calendar its code, first.`
  );
}

function isSavedUnderItsName(workspace: Workspace, { node, unit }: Use, uses: readonly Use[]): boolean {
  const parent = node.$container as SyntaxNode | undefined;
  if (node.$containerProperty !== 'item' && node.$containerProperty !== 'path') return false;
  if (parent?.$type !== 'Save' && parent?.$container?.$type !== 'Save') return false;
  const type = workspace.analysed(unit).notes.types.get(node as ast.Expression);
  const setsId = uses.some(
    (use) => use.node.$container?.$type === 'Member' && /^(_?id|code)$/.test((use.node.$container as ast.Member).name),
  );
  const isNamedByVariable =
    type?.kind === 'Object'
      ? type.isClosed === true && !type.properties?.has('id') && !type.properties?.has('_id')
      : /Calendar|Script|Any/.test(type?.kind ?? 'Any');
  return isNamedByVariable && !setsId;
}

/**
 * A reason to refuse renaming a variable that may be read where its listed uses do not show: through a local of the
 * same name that has no value yet, or by an imported function.
 */
function hiddenUse(workspace: Workspace, { name, owner, unit }: Use): string | undefined {
  const { occurrences, program } = workspace.checked(unit);
  const named = (all: readonly Occurrence[]): Occurrence[] =>
    all.filter((each) => each.kind === 'variable' && each.name === name);
  const same = named(occurrences);
  const earlyRead = same.find(
    (read) =>
      read.role === 'read' &&
      read.owner &&
      (owner ?? read.owner) === read.owner &&
      !same.some((write) => alwaysPrecedes(write, read)),
  );
  if (earlyRead && same.some((each) => !each.owner))
    return `On line ${unit.source.positionAt(earlyRead.span.start).line}, ${name} may be the script's or the function's own. Give the function's another name first.`;
  const other = owner
    ? undefined
    : program.units.find(
        (each) => each !== program.main && named(workspace.checked(each).occurrences).some(isReadInFunction),
      );
  return other && `A function of ${other.source.name} reads ${name} too.`;
}

const ancestorsOf = (node: AstNode): AstNode[] =>
  node.$container ? [node.$container, ...ancestorsOf(node.$container)] : [];

const isReadInFunction = ({ owner, node }: Occurrence): boolean =>
  !owner && ancestorsOf(node).some(({ $type }) => $type === 'FunctionDefinition');

/** Whether `write` is certain to have assigned a function's local by the time of `read`. */
function alwaysPrecedes(write: Occurrence, read: Occurrence): boolean {
  if (write.role === 'read' || write.owner !== read.owner) return false;
  const statement = write.node.$container as AstNode;
  if (write.role === 'definition') return true;
  const { start, end } = spanOf(statement.$type === 'For' ? statement : (statement.$container as AstNode));
  return read.span.start >= (statement.$type === 'For' ? start : spanOf(statement).end) && read.span.end <= end;
}
