import { embeddedExpression, spellType, storedNamesIn, type Type, type Unit } from '@odsl/checker';
import {
  declaredMembers,
  FUNCTIONS,
  MEMBERS,
  OPTIONS,
  SERVICES,
  type FunctionDeclaration,
} from '@odsl/runtime/library';
import { BASE_INPUT } from '@odsl/runtime/values';
import { COMMAND_FORMS, spanOf, STATEMENT_WORDS, type ast, type SyntaxNode } from '@odsl/syntax';
import { CompletionItemKind as Kind, type CompletionItem, type CompletionList } from 'vscode-languageserver';
import { aboutBuiltIn, docComment, markdown, ownLabel, signatureLabel } from './documentation.js';
import { nodesAt, rangeOf } from './positions.js';
import { analyseWith, cursorAt, type Cursor } from './unfinished.js';
import type { Analysis, Workspace } from './workspace.js';

/**
 * Placeholders to insert at the cursor: a name that no script uses, and a string that is not a valid word, date or
 * zone. The checker then records what it expected there.
 */
const [NO_NAME, NO_WORD] = ['_cursor_', '§'];

const words = (labels: Iterable<string>, kind: Kind): CompletionItem[] =>
  Array.from(labels, (label) => ({ label, kind }));

export function completionsAt(workspace: Workspace, unit: Unit, offset: number): CompletionList {
  const { text } = unit.source;
  const cursor = cursorAt(text, offset);
  const { start, items } = cursor.isInComment
    ? { start: offset, items: [] }
    : (cursor.string ? inString : inCode)(workspace, unit, cursor, offset);
  const range = rangeOf(unit.source, { start, end: offset });
  const distinct = new Map(items.toReversed().map((item) => [item.label, item]));
  return {
    isIncomplete: false,
    items: [...distinct.values()].reverse().map((item) => ({ ...item, textEdit: { range, newText: item.label } })),
  };
}

interface Offer {
  /** Where the text that an item replaces starts. */
  readonly start: number;
  readonly items: CompletionItem[];
}

const wordStart = (text: string, offset: number): number =>
  offset - (/#?[\p{L}\d_]*$/u.exec(text.slice(Math.max(0, offset - 200), offset))?.[0].length ?? 0);

function inString(workspace: Workspace, unit: Unit, cursor: Cursor, offset: number): Offer {
  const { text } = unit.source;
  const content = (cursor.string?.start ?? 0) + 1;
  const start = content + text.slice(content, offset).lastIndexOf(' ') + 1;
  const analysis = analyseWith(workspace, unit, cursor, start, offset, NO_WORD);
  const nodes = nodesAt(analysis.unit.tree, start);
  const literal = nodes.findLast((node): node is ast.StringLiteral => node.$type === 'StringLiteral');
  const language = literal && embeddedExpression(literal, analysis.unit.source.text)?.language;
  if (language === 'lens') {
    const numeric = [...FUNCTIONS.values()].filter(({ signatures }) => signatures.some(({ kernel }) => kernel));
    const items = [
      ...storedNames(workspace, analysis),
      ...words(['vt', 'et', 'value', 'if', 'coalesce', 'null'], Kind.Keyword),
      ...numeric.map((each) => builtIn(each)),
    ];
    return { start: wordStart(text, offset), items };
  }
  if (language)
    return {
      start: wordStart(text, offset),
      items: [...words([language === 'formula' ? BASE_INPUT : 'value'], Kind.Variable), ...functions(analysis)],
    };
  const files = nodes.some(({ $type }) => $type === 'Import') ? words(workspace.scriptsBeside(unit), Kind.File) : [];
  const service =
    (literal?.$container as SyntaxNode | undefined)?.$type === 'ActiveVariable'
      ? (literal?.$container as ast.ActiveVariable).service
      : '';
  const names = SERVICES.get(service)?.holds === 'tau' ? storedNames(workspace, analysis) : [];
  return { start, items: [...files, ...names, ...words(analysis.notes.choices, Kind.EnumMember)] };
}

function inCode(workspace: Workspace, unit: Unit, cursor: Cursor, offset: number): Offer {
  const { text } = unit.source;
  const start = wordStart(text, offset);
  const line = /.*$/.exec(text.slice(Math.max(0, start - 500), start))?.[0] ?? '';
  const [, option] = /^\s*set\s+(\w+)\s+$/.exec(line) ?? [];
  if (
    /^\d/.test(text.slice(start, offset)) ||
    /(^|[^\w)\]])\d+\.$|\bfunction\s+$/.test(line) ||
    /^["'`]$/.test(line.slice(-1))
  )
    return { start, items: [] };
  if (/\$\{\s*$/.test(line))
    return {
      start,
      items: Array.from(SERVICES.values(), (each) => ({
        label: each.name,
        kind: Kind.Module,
        documentation: markdown(each.summary),
      })),
    };
  if (/^\s*set\s+$/.test(line)) return { start, items: words(OPTIONS.keys(), Kind.Property) };
  if (option) return { start, items: words(OPTIONS.get(option)?.words ?? [], Kind.EnumMember) };
  if (/^\s*log\s+$/.test(line))
    return { start, items: words(['debug', 'info', 'warn', 'error', 'fatal'], Kind.Keyword) };
  if (/^\s*on\s+error\s+$/.test(line)) return { start, items: words(['ignore', 'exit'], Kind.Keyword) };

  const analysis = analyseWith(workspace, unit, cursor, start, offset, NO_NAME);
  const nodes = nodesAt(analysis.unit.tree, start + 1);
  if (line.endsWith('.')) {
    const member = nodes.findLast((node): node is ast.Member => node.$type === 'Member' && node.name === NO_NAME);
    return { start, items: members((member && analysis.notes.types.get(member.receiver)) ?? {}) };
  }
  const isCommand =
    COMMAND_FORMS.has(/^\s*(\w+)\s/.exec(line)?.[1] ?? '') && !line.includes('=') && cursor.open.length === 0;
  if (isCommand)
    return {
      start,
      items: [
        ...storedNames(workspace, analysis),
        ...variables(analysis, nodes, start),
        ...words(['as_of', 'replace'], Kind.Keyword),
      ],
    };
  const keywords = line.trim() === '' ? STATEMENT_WORDS : ['true', 'false', 'null', 'and', 'or', 'not', 'in'];
  const around = nodes.findLast((node): node is ast.TypedObject => node.$type === 'TypedObject');
  const declaration = around && analysis.notes.types.get(around)?.declaration;
  const fields = Array.from(declaration ? declaredMembers(declaration) : [], ([label, { role }]) =>
    role === 'property' ? [{ label, kind: Kind.Field, sortText: `0${label}` }] : [],
  );
  return {
    start,
    items: [
      ...fields.flat(),
      ...variables(analysis, nodes, start),
      ...functions(analysis),
      ...words(keywords, Kind.Keyword),
    ],
  };
}

function builtIn(declaration: FunctionDeclaration, kind: Kind = Kind.Function): CompletionItem {
  const { name, signatures, summary } = declaration;
  return {
    label: name,
    kind,
    detail: signatures[0] && signatureLabel(name, signatures[0]),
    documentation: markdown(summary),
  };
}

function members({ kind, properties: custom, declaration }: Type): CompletionItem[] {
  const { properties = [], methods = [] } = kind ? MEMBERS[kind] : {};
  return [
    ...Array.from(custom ?? [], ([label, type]) => ({ label, kind: Kind.Field, detail: spellType(type) })),
    ...[...(declaration ? declaredMembers(declaration) : [])].flatMap(([label, member]) =>
      member.role === 'method'
        ? { label, kind: Kind.Method, detail: ownLabel({ name: label, parameters: member.method.parameters }) }
        : [],
    ),
    ...properties.map((each) => ({
      label: each.name,
      kind: Kind.Property,
      detail: each.type,
      documentation: aboutBuiltIn(`${kind}.${each.name}: ${each.type}`, each),
    })),
    ...methods.map((each) => builtIn(each, Kind.Method)),
  ];
}

function functions({ program }: Analysis): CompletionItem[] {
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

/** The variables in scope. In a function: its locals and all globals. Elsewhere: the globals assigned above. */
function variables({ occurrences, notes }: Analysis, nodes: readonly SyntaxNode[], start: number): CompletionItem[] {
  const around = nodes.findLast(({ $type }) => $type === 'FunctionDefinition');
  const visible = occurrences.filter(
    ({ kind, role, owner, name, node }) =>
      kind === 'variable' &&
      role !== 'read' &&
      name !== NO_NAME &&
      (owner ? owner === around : around !== undefined || spanOf(node).start < start),
  );
  return visible.reverse().map(({ name, node }) => ({
    label: name,
    kind: Kind.Variable,
    detail: spellType(notes.types.get(node as ast.Expression) ?? {}),
    sortText: `0${name}`,
  }));
}

function storedNames(workspace: Workspace, { occurrences, unit }: Analysis): CompletionItem[] {
  const created = occurrences.flatMap(({ kind, role, name }) =>
    kind === 'stored' && role === 'definition' && name !== NO_NAME ? name : [],
  );
  return words([...created, ...workspace.withCheckerHost(unit, storedNamesIn)], Kind.Struct);
}
