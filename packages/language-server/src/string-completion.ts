import { basename } from 'node:path';
import { contentOfString, embeddedExpression, type Embedded, type Unit } from '@odsl/checker';
import { FUNCTIONS, READER_OPTIONS, SERVICES, type Service } from '@odsl/runtime/library';
import { BASE_INPUT } from '@odsl/runtime/values';
import type { ast, SyntaxNode } from '@odsl/syntax';
import { CompletionItemKind as Kind, type CompletionItem } from 'vscode-languageserver';
import {
  builtIn,
  described,
  fieldsAt,
  functions,
  NO_WORD,
  rangeWords,
  storedNames,
  words,
  wordStart,
  type Offer,
} from './completion-items.js';
import { nodesAt } from './positions.js';
import { analyseWith, type Cursor } from './unfinished.js';
import type { Analysis, Workspace } from './workspace.js';

export function inString(workspace: Workspace, unit: Unit, cursor: Cursor, offset: number): Offer {
  const { text } = unit.source;
  const content = (cursor.string?.start ?? 0) + 1;
  const typed = text.slice(content, offset);
  const start = content + typed.lastIndexOf(' ') + 1;
  const analysis = analyseWith(workspace, unit, cursor, start, offset, NO_WORD);
  const nodes = nodesAt(analysis.unit.tree, start);
  const literal = nodes.findLast((node): node is ast.StringLiteral => node.$type === 'StringLiteral');
  const language = literal && embeddedExpression(literal, analysis.unit.source.text)?.language;
  if (language) return { start: wordStart(text, offset), items: inExpression(workspace, analysis, language) };

  const [parent, part] = [literal?.$container as SyntaxNode | undefined, literal?.$containerProperty];
  const service = parent?.$type === 'ActiveVariable' ? SERVICES.get(parent.service) : undefined;
  const saved = described(analysis.notes.choices, Kind.EnumMember);
  if (part === 'path' && service && (service.options ?? service.gives === 'Script')) {
    const folder = typed.slice(0, Math.max(typed.lastIndexOf('/'), typed.lastIndexOf('\\')) + 1);
    return {
      start: content + folder.length,
      items: [...paths(workspace, unit, folder, service), ...(folder === '' ? saved : [])],
    };
  }
  if (part === 'options' && service?.options) {
    const [, name = '', value] = /(\w+)\s*=([^=,]*)$/.exec(typed) ?? [];
    if (value === undefined) return { start: wordStart(text, offset), items: saved };
    return {
      start: offset - value.length,
      items: words(READER_OPTIONS[name.toLowerCase()]?.words?.() ?? [], Kind.EnumMember),
    };
  }
  if (part === 'range' && /^\w*$/.test(typed)) return { start: content, items: rangeWords() };
  if (typed.startsWith('$') && nodes.some(({ $type }) => $type === 'Aggregate'))
    return { start: content + 1, items: fieldsAt(analysis, nodes) };
  const isStoredName = service?.holds === 'tau' || (literal && contentOfString(literal) === 'stored name');
  const names = isStoredName ? described(storedNames(workspace, analysis), Kind.Struct) : [];
  // The name of a column may have spaces, so all that is typed of it is replaced.
  return { start: parent?.$type === 'Index' ? content : start, items: [...names, ...saved] };
}

function inExpression(workspace: Workspace, analysis: Analysis, language: Embedded['language']): CompletionItem[] {
  if (language !== 'lens')
    return [...words([language === 'formula' ? BASE_INPUT : 'value'], Kind.Variable), ...functions(analysis)];
  const numeric = [...FUNCTIONS.values()].filter(({ signatures }) => signatures.some(({ kernel }) => kernel));
  return [
    ...described(storedNames(workspace, analysis), Kind.Struct),
    ...words(['vt', 'et', 'value', 'if', 'coalesce', 'null'], Kind.Keyword),
    ...numeric.map((each) => builtIn(each)),
  ];
}

/** The folders and files that a path can go on with: other scripts for an import, and all but scripts for a reader. */
function paths(workspace: Workspace, unit: Unit, folder: string, { options }: Service): CompletionItem[] {
  const entries = options && !workspace.isTrusted ? [] : workspace.entriesBeside(unit, folder);
  return entries.flatMap((name): CompletionItem | [] => {
    const script = /^(.+)\.odsl$/i.exec(name)?.[1];
    if (name.startsWith('.') || name === 'node_modules/' || (folder === '' && name === basename(unit.source.name)))
      return [];
    if (name.endsWith('/')) return { label: name, kind: Kind.Folder };
    return (script === undefined) === (options === undefined) ? [] : { label: script ?? name, kind: Kind.File };
  });
}
