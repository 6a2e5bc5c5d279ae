import { spellColumn, spellType, storedNamesIn, type Type } from '@odsl/checker';
import { RANGE_FORMS, rangeUsage, type RangeForm } from '@odsl/model';
import { FUNCTIONS, type FunctionDeclaration } from '@odsl/runtime/library';
import { spanOf, type ast, type SyntaxNode } from '@odsl/syntax';
import { CompletionItemKind as Kind, type CompletionItem } from 'vscode-languageserver';
import { docComment, markdown, ownLabel, signatureLabel } from './documentation.js';
import type { Analysis, Workspace } from './workspace.js';

// The items that are offered both in code and inside strings.

/**
 * Placeholders to insert at the cursor: a name that no script uses, and a string that is not a valid word, date or
 * zone. The checker then records what it expected there.
 */
export const [NO_NAME, NO_WORD] = ['_cursor_', '§'];

export const words = (labels: Iterable<string>, kind: Kind): CompletionItem[] =>
  Array.from(labels, (label) => ({ label, kind }));

export interface Offer {
  /** Where the text that an item replaces starts. */
  readonly start: number;
  readonly items: CompletionItem[];
}

export const wordStart = (text: string, offset: number): number =>
  offset - (/#?[\p{L}\d_]*$/u.exec(text.slice(Math.max(0, offset - 200), offset))?.[0].length ?? 0);

export function builtIn(declaration: FunctionDeclaration, kind: Kind = Kind.Function): CompletionItem {
  const { name, signatures, summary } = declaration;
  return {
    label: name,
    kind,
    detail: signatures[0] && signatureLabel(name, signatures[0]),
    documentation: markdown(summary),
  };
}

export function functions({ program }: Analysis): CompletionItem[] {
  const own = [...program.functions.values()].flat().filter(({ node }) => node.name);
  return [
    ...own.map(({ node, unit }) => ({
      label: node.name,
      kind: Kind.Function,
      detail: ownLabel(node),
      documentation: markdown(docComment(node, unit)),
    })),
    ...Array.from(FUNCTIONS.values(), (each) =>
      builtIn(each, /^[A-Z]/.test(each.name) ? Kind.Constructor : Kind.Function),
    ),
  ];
}

/** Words, each with a few words about it. Those may come from a file or a store, so they stay plain text. */
export const described = (choices: Iterable<readonly [string, string | undefined]>, kind: Kind): CompletionItem[] =>
  Array.from(choices, ([label, detail]) => ({ label, kind, detail }));

/** The schedules, frames and lenses that the script creates or the store has, each with a few words about it. */
export function storedNames(workspace: Workspace, { occurrences, unit }: Analysis): Map<string, string> {
  const names = workspace.withCheckerHost(unit, storedNamesIn);
  for (const { kind, role, name, node } of occurrences) {
    const { start, end } = spanOf(node.$container ?? node);
    if (kind === 'stored' && role === 'definition' && name !== NO_NAME)
      names.set(name, unit.source.text.slice(start, Math.min(end, start + 200)));
  }
  return names;
}

/** The fields of the records that the query at the cursor reads. */
export function fieldsAt({ notes }: Analysis, nodes: readonly SyntaxNode[]): CompletionItem[] {
  const at = nodes.findLastIndex((node) => notes.records.has(node as ast.Find));
  const record = nodes[at + 1]?.$containerProperty === 'source' ? undefined : notes.records.get(nodes[at] as ast.Find);
  return record ? customProperties(record).map((item) => ({ ...item, sortText: `0 ${item.label}` })) : [];
}

export const customProperties = ({ kind, properties }: Type): CompletionItem[] =>
  Array.from(properties ?? [], ([name, type]) => {
    const label = kind === 'Row' ? spellColumn(name) : name;
    return {
      label,
      kind: Kind.Field,
      detail: label === name ? spellType(type) : `${spellType(type)}, the column ${name}`,
    };
  }).filter(({ label }) => /^#?[\p{L}_][\p{L}\d_]*$/u.test(label));

/** The forms of a range, with how each is written. */
export const rangeWords = (): CompletionItem[] =>
  described(
    RANGE_FORMS.map((form) => [form, rangeUsage(form as RangeForm)]),
    Kind.Function,
  );
