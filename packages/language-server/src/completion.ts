import { spellType, type Type, type Unit } from '@odsl/checker';
import { DAY_WORDS, declaredMembers, MEMBERS, OPTIONS, SERVICES } from '@odsl/runtime/library';
import { COMMAND_FORMS, spanOf, STATEMENT_WORDS, type ast, type SyntaxNode } from '@odsl/syntax';
import { CompletionItemKind as Kind, type CompletionItem, type CompletionList } from 'vscode-languageserver';
import {
  builtIn,
  customProperties,
  described,
  fieldsAt,
  functions,
  NO_NAME,
  rangeWords,
  storedNames,
  words,
  wordStart,
  type Offer,
} from './completion-items.js';
import { aboutBuiltIn, markdown, ownLabel } from './documentation.js';
import { nodesAt, rangeOf } from './positions.js';
import { inString } from './string-completion.js';
import { analyseWith, cursorAt, type Cursor } from './unfinished.js';
import type { Analysis, Workspace } from './workspace.js';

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
  const [node, parent] = [nodes.at(-1), nodes.at(-2)];
  if (node?.$containerProperty === 'version')
    return {
      start,
      items: [...described(analysis.notes.choices, Kind.EnumMember), ...variables(analysis, nodes, start)],
    };
  if (node?.$containerProperty === 'range')
    return { start, items: [...rangeWords(), ...words(DAY_WORDS, Kind.Keyword), ...variables(analysis, nodes, start)] };
  const isInRange = parent?.$type === 'Call' && parent.$containerProperty === 'range';
  const isCommand =
    COMMAND_FORMS.has(/^\s*(\w+)\s/.exec(line)?.[1] ?? '') && !line.includes('=') && cursor.open.length === 0;
  if (isCommand)
    return {
      start,
      items: [
        ...described(storedNames(workspace, analysis), Kind.Struct),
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
      ...fieldsAt(analysis, nodes),
      ...words(isInRange ? DAY_WORDS : [], Kind.Keyword),
      ...(node?.$containerProperty === 'type' ? described(analysis.notes.choices, Kind.Class) : []),
      ...variables(analysis, nodes, start),
      ...functions(analysis),
      ...words(keywords, Kind.Keyword),
    ],
  };
}

function members(type: Type): CompletionItem[] {
  const { kind, declaration } = type;
  const { properties = [], methods = [] } = kind ? MEMBERS[kind] : {};
  return [
    ...customProperties(type),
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
