import { occurrencesIn, type Occurrence, type Unit } from '@odsl/checker';
import { findRegions, spanOf, traitsOf, walk, type ast, type Span, type SyntaxNode } from '@odsl/syntax';
import {
  FoldingRangeKind,
  SymbolKind,
  type DocumentSymbol,
  type FoldingRange,
  type WorkspaceSymbol,
} from 'vscode-languageserver';
import { ownParameters } from './documentation.js';
import { rangeOf } from './positions.js';
import type { Workspace } from './workspace.js';

const KINDS = {
  variable: SymbolKind.Variable,
  function: SymbolKind.Function,
  stored: SymbolKind.Struct,
  input: SymbolKind.Field,
} as const;

/** Functions with their variables, the script's variables, and the schedules, frames and lenses that it creates. */
export function documentSymbols(unit: Unit): DocumentSymbol[] {
  const { source } = unit;
  const top: DocumentSymbol[] = [];
  const scopes = new Map<Occurrence['owner'], { symbols: DocumentSymbol[]; seen: Set<string> }>([
    [undefined, { symbols: top, seen: new Set() }],
  ]);
  for (const { name, kind, role, owner, span, node } of occurrencesIn(unit)) {
    const scope = scopes.get(owner);
    if (
      !scope ||
      role === 'read' ||
      kind === 'input' ||
      (kind === 'function' && role !== 'definition') ||
      scope.seen.has(`${kind} ${name}`)
    )
      continue;
    scope.seen.add(`${kind} ${name}`);
    const symbol: DocumentSymbol = {
      name,
      kind: KINDS[kind],
      range: rangeOf(source, span),
      selectionRange: rangeOf(source, span),
    };
    if (node.$type === 'FunctionDefinition') {
      const whole = spanOf(node);
      Object.assign(symbol, {
        detail: `(${ownParameters(node).join(', ')})`,
        range: rangeOf(source, { start: whole.start, end: Math.max(whole.end, span.end) }),
      });
      scopes.set(node, { symbols: (symbol.children = []), seen: new Set() });
    }
    if (name.trim() !== '') scope.symbols.push(symbol);
  }
  return top;
}

export function workspaceSymbols(workspace: Workspace, matches: (name: string) => boolean): WorkspaceSymbol[] {
  return workspace.all.flatMap((unit) => {
    const uri = workspace.uriOf(unit.source);
    return uri === undefined
      ? []
      : documentSymbols(unit)
          .filter(({ name }) => matches(name))
          .map(({ name, kind, selectionRange }) => ({ name, kind, location: { uri, range: selectionRange } }));
  });
}

/** The nodes that fold, in addition to the statements that have a block. An `if` folds branch by branch. */
const FOLDED: ReadonlySet<string> = new Set<SyntaxNode['$type']>([
  'Find',
  'Aggregate',
  'TypeDefinition',
  'TypedObject',
  'Transform',
  'Process',
  'Phase',
  'WorkflowStep',
  'Method',
  'Bulk',
  'ListLiteral',
  'ObjectLiteral',
]);

const isFolded = (node: SyntaxNode): boolean =>
  FOLDED.has(node.$type) || (node.$type !== 'If' && (traitsOf(node)?.block ?? 'none') !== 'none');

export function foldingRanges({ tree, source, comments }: Unit): FoldingRange[] {
  const ranges: FoldingRange[] = [];
  const lineOf = (offset: number): number => source.positionAt(offset).line - 1;
  /** `visibleLines` is the number of lines at the end that stay visible: 1 keeps the line that closes a block. */
  const add = ({ start, end }: Span, visibleLines: number, kind?: string): void => {
    const [startLine, endLine] = [lineOf(start), lineOf(end) - visibleLines];
    if (endLine > startLine) ranges.push({ startLine, endLine, ...(kind && { kind }) });
  };
  walk(tree, (node: SyntaxNode) => {
    if (isFolded(node)) add(spanOf(node), 1);
    if (node.$type === 'Branch') add(spanOf(node), 0);
    const [last] = node.$type === 'If' && node.otherwise.length > 0 ? node.branches.slice(-1) : [];
    if (last)
      add(
        {
          start: source.text.lastIndexOf('else', spanOf((node as ast.If).otherwise[0] ?? last).start - 1),
          end: spanOf(node).end,
        },
        1,
      );
    return true;
  });
  for (const { span } of findRegions(source.text, comments)) add(span, 0, FoldingRangeKind.Region);
  for (const comment of comments) add(comment, 0, FoldingRangeKind.Comment);
  return ranges.sort((a, b) => a.startLine - b.startLine);
}
