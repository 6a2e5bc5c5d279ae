import type { Checked, Occurrence, Unit } from '@odsl/checker';
import type { ast } from '@odsl/syntax';
import {
  DocumentHighlightKind,
  type DocumentHighlight,
  type Location,
  type LocationLink,
  type ReferenceParams,
} from 'vscode-languageserver';
import { nodesAt, rangeOf, touches } from './positions.js';
import type { Workspace } from './workspace.js';

export interface Use extends Occurrence {
  readonly unit: Unit;
}

export const occurrenceAt = (occurrences: readonly Occurrence[], offset: number): Occurrence | undefined =>
  occurrences.find(({ span }) => touches(span, offset));

/** The name of the script that defines a function. */
const definingScriptOf = ({ program }: Checked, name: string): string | undefined =>
  (program.functions.get(name) ?? [])[0]?.unit.source.name;

/**
 * All uses of the name at an offset. A variable is searched for in its own script, a function also in the scripts that
 * import it, and a stored name in all scripts.
 */
export function usesAt(workspace: Workspace, unit: Unit, offset: number): Use[] {
  const checked = workspace.checked(unit);
  const sought = occurrenceAt(checked.occurrences, offset);
  if (!sought) return [];
  const { name, kind, owner } = sought;
  const definingScript = kind === 'function' ? definingScriptOf(checked, name) : undefined;
  const isShared = kind === 'function' ? definingScript !== undefined : kind !== 'variable';
  const units = new Map(
    [...(isShared ? [...checked.program.units, ...workspace.all] : []), unit].map((each) => [each.source.name, each]),
  );
  return [...units.values()]
    .filter(({ source }) => source.text.includes(name))
    .flatMap((each) => {
      const other = workspace.checked(each);
      if (kind === 'function' && definingScriptOf(other, name) !== definingScript) return [];
      return other.occurrences
        .filter((one) => one.name === name && one.kind === kind && one.owner === owner)
        .map((one) => ({ ...one, unit: each }));
    });
}

export function locationsOf(workspace: Workspace, uses: readonly Use[]): Location[] {
  return uses.flatMap(({ unit: { source }, span }) => {
    const uri = workspace.uriOf(source);
    return uri === undefined ? [] : { uri, range: rangeOf(source, span) };
  });
}

/** A variable is defined by its first assignment. */
export function definitionsAmong(uses: readonly Use[]): Use[] {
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
  const excluded = context.includeDeclaration ? [] : definitionsAmong(uses);
  return locationsOf(
    workspace,
    uses.filter((use) => !excluded.includes(use)),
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
