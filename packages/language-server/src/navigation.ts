import type { Checked, Occurrence, Unit } from '@odsl/checker';
import { FUNCTIONS } from '@odsl/runtime';
import { parse, spanOf, type ast, type SyntaxNode } from '@odsl/syntax';
import {
  DocumentHighlightKind,
  LSPErrorCodes,
  ResponseError,
  type DocumentHighlight,
  type Location,
  type LocationLink,
  type Range,
  type ReferenceParams,
  type RenameParams,
  type TextEdit,
  type WorkspaceEdit,
} from 'vscode-languageserver';
import { nodesAt, rangeOf, touches } from './positions.js';
import type { Workspace } from './workspace.js';

interface Use extends Occurrence {
  readonly unit: Unit;
}

export const occurrenceAt = (occurrences: readonly Occurrence[], offset: number): Occurrence | undefined =>
  occurrences.find(({ span }) => touches(span, offset));

/** The script whose definition a function's name means. */
const homeOf = ({ program }: Checked, name: string): string | undefined =>
  (program.functions.get(name) ?? [])[0]?.unit.source.name;

/** Variables belong to one script, functions to those that import theirs, and stored names to all. */
function usesAt(workspace: Workspace, unit: Unit, offset: number): Use[] {
  const checked = workspace.checked(unit);
  const sought = occurrenceAt(checked.occurrences, offset);
  if (!sought) return [];
  const { name, kind, owner } = sought;
  const home = kind === 'function' ? homeOf(checked, name) : undefined;
  const isShared = kind === 'function' ? home !== undefined : kind !== 'variable';
  const units = new Map(
    [...(isShared ? [...checked.program.units, ...workspace.all] : []), unit].map((each) => [each.source.name, each]),
  );
  return [...units.values()]
    .filter(({ source }) => source.text.includes(name))
    .flatMap((each) => {
      const other = workspace.checked(each);
      if (kind === 'function' && homeOf(other, name) !== home) return [];
      return other.occurrences
        .filter((one) => one.name === name && one.kind === kind && one.owner === owner)
        .map((one) => ({ ...one, unit: each }));
    });
}

function locationsOf(workspace: Workspace, uses: readonly Use[]): Location[] {
  return uses.flatMap(({ unit: { source }, span }) => {
    const uri = workspace.uriOf(source);
    return uri === undefined ? [] : { uri, range: rangeOf(source, span) };
  });
}

/** A variable is defined by its first assignment. */
function definitionsAmong(uses: readonly Use[]): Use[] {
  const definitions = uses.filter(({ role }) => role === 'definition');
  return definitions.length > 0 ? definitions : uses.filter(({ role }) => role === 'write').slice(0, 1);
}

export function definitionsAt(workspace: Workspace, unit: Unit, offset: number): LocationLink[] {
  const link = ({ uri, range }: Location): LocationLink => ({
    targetUri: uri,
    targetRange: range,
    targetSelectionRange: range,
  });
  const statement = nodesAt(unit.tree, offset).find((node): node is ast.Import => node.$type === 'Import');
  const source = statement && workspace.checked(unit).program.imports.get(statement)?.source;
  const uri = source && workspace.uriOf(source);
  if (uri !== undefined) return [link({ uri, range: rangeOf(unit.source, { start: 0, end: 0 }) })];
  return locationsOf(workspace, definitionsAmong(usesAt(workspace, unit, offset))).map(link);
}

export function referencesAt(
  workspace: Workspace,
  unit: Unit,
  offset: number,
  { context }: ReferenceParams,
): Location[] {
  const uses = usesAt(workspace, unit, offset);
  const left = context.includeDeclaration ? [] : definitionsAmong(uses);
  return locationsOf(
    workspace,
    uses.filter((use) => !left.includes(use)),
  );
}

export function highlightsAt(workspace: Workspace, unit: Unit, offset: number): DocumentHighlight[] {
  const { occurrences } = workspace.checked(unit);
  const sought = occurrenceAt(occurrences, offset);
  return occurrences
    .filter(({ name, kind, owner }) => name === sought?.name && kind === sought.kind && owner === sought.owner)
    .map(({ span, role }) => ({
      range: rangeOf(unit.source, span),
      kind: role === 'read' ? DocumentHighlightKind.Read : DocumentHighlightKind.Write,
    }));
}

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
  const objection = objectionTo(workspace, uses, newName);
  if (objection !== undefined) throw new ResponseError(LSPErrorCodes.RequestFailed, objection);
  const changes: Record<string, TextEdit[]> = {};
  for (const { uri, range } of locationsOf(workspace, uses)) (changes[uri] ??= []).push({ range, newText: newName });
  return { changes };
}

/** Why a renaming would change what a script does. */
function objectionTo(workspace: Workspace, uses: readonly Use[], name: string): string | undefined {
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
    return 'A name that starts with # is never local, so that must stay as it is.';
  const units = new Set(uses.map((use) => use.unit));
  const isTaken = [...units].some((each) => {
    const { occurrences, program } = workspace.checked(each);
    const clashes = (other: Occurrence): boolean =>
      other.name === name &&
      (other.kind === kind
        ? kind !== 'variable' || !owner || (other.owner ?? owner) === owner
        : (kind === 'variable') !== (other.kind === 'variable') &&
          other.role !== 'read' &&
          [kind, other.kind].includes('function'));
    return occurrences.some(clashes) || (kind === 'function' && (program.functions.has(name) || FUNCTIONS.has(name)));
  });
  if (isTaken) return `The name ${name} is in use already.`;
  const saved = kind === 'variable' ? uses.find((use) => givesItsId(workspace, use, uses)) : undefined;
  return (
    saved &&
    `${old} is saved under its variable's name on line ${saved.unit.source.positionAt(spanOf(saved.node).start).line}. Give it an id first.`
  );
}

function givesItsId(workspace: Workspace, { node, unit }: Use, uses: readonly Use[]): boolean {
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
      : /Calendar|Script/.test(type?.kind ?? '');
  return isNamedByVariable && !setsId;
}
