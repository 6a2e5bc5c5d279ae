import { spellType, type Type, type Unit } from '@odsl/checker';
import {
  Calendar,
  DAY,
  dayOf,
  floorMillis,
  formatWall,
  isRangeForm,
  Moment,
  OdslError,
  rangeUsage,
  toNanos,
  weekdayName,
  type Bound,
  type GivenDate,
  type Range,
} from '@odsl/model';
import { defaultSettings } from '@odsl/runtime';
import { findProperty, FUNCTIONS, SERVICES } from '@odsl/runtime/library';
import { toText } from '@odsl/runtime/values';
import { COMMAND_FORMS, spanOf, spanOfWord, traitsOf, type ast, type Span, type SyntaxNode } from '@odsl/syntax';
import type { Hover, MarkupContent } from 'vscode-languageserver';
import { storedNames } from './completion-items.js';
import { aboutBuiltIn, code, docComment, markdown, ownLabel, plainText, signatureLabel } from './documentation.js';
import { occurrenceAt } from './navigation.js';
import { nodesAt, rangeOf, touches } from './positions.js';
import type { Analysis, Workspace } from './workspace.js';

type Found = readonly [span: Span, contents: MarkupContent];

export function hoverAt(workspace: Workspace, unit: Unit, offset: number): Hover | undefined {
  const analysis = workspace.analysed(unit);
  let found = aboutStoredName(workspace, analysis, offset) ?? aboutFunction(analysis, offset);
  for (const node of nodesAt(unit.tree, offset).reverse()) found ??= aboutNode(analysis, node, offset);
  return found && { range: rangeOf(unit.source, found[0]), contents: found[1] };
}

function aboutStoredName(workspace: Workspace, analysis: Analysis, offset: number): Found | undefined {
  const occurrence = occurrenceAt(analysis.occurrences, offset);
  const definition = occurrence?.kind === 'stored' ? storedNames(workspace, analysis).get(occurrence.name) : undefined;
  return occurrence && definition !== undefined ? [occurrence.span, markdown(code(definition))] : undefined;
}

function aboutFunction({ occurrences, program, notes }: Analysis, offset: number): Found | undefined {
  const occurrence = occurrenceAt(occurrences, offset);
  if (occurrence?.kind !== 'function') return undefined;
  const { name, span, node } = occurrence;
  const call = node.$container as ast.Call;
  if (notes.ranges.has(call)) return undefined;
  if (call.$containerProperty === 'range' && isRangeForm(name))
    return [span, markdown(plainText(`A range: ${rangeUsage(name)}`))];
  const [own] = program.functions.get(name) ?? [];
  const result = node.$containerProperty === 'callee' ? notes.types.get(call) : undefined;
  if (own)
    return [
      span,
      markdown(
        code(`function ${ownLabel(own.node)}${result?.kind ? `: ${spellType(result)}` : ''}`),
        docComment(own.node, own.unit),
      ),
    ];
  const declaration = FUNCTIONS.get(name);
  const fitting = notes.calls.get(call)?.signatures;
  return (
    declaration && [
      span,
      aboutBuiltIn(
        (fitting?.length ? fitting : declaration.signatures).map((each) => signatureLabel(name, each)).join('\n'),
        declaration,
      ),
    ]
  );
}

function aboutNode(analysis: Analysis, node: SyntaxNode, offset: number): Found | undefined {
  const { notes, unit } = analysis;
  const { text } = unit.source;
  const expression = node as ast.Expression;
  const range = [expression, node.$container as ast.Expression].map((each) => notes.ranges.get(each)).find(Boolean);
  if (range) return aboutRange(spanOf(node), range);
  const description = notes.descriptions.get(expression);
  if (description !== undefined) return [spanOf(node), markdown(plainText(description))];
  if (node.$type === 'StringLiteral' && node.$container.$container?.$type === 'Import')
    return aboutImport(analysis, node, node.$container.$container as ast.Import);
  const type = notes.types.get(expression);
  switch (node.$type) {
    case 'Name':
      return (
        type && [
          spanOf(node),
          markdown(
            code(`${node.name}: ${spellType(type)}${valueOf(type)}`),
            meaningOf(notes.meanings.get(node) ?? type.value),
          ),
        ]
      );
    case 'StringLiteral':
    case 'NumberLiteral': {
      const meaning = meaningOf(notes.meanings.get(node)) ?? meaningOf(type?.value);
      return meaning === undefined ? undefined : [spanOf(node), markdown(meaning)];
    }
    case 'Member':
      return node.name && touches(spanOfWord(node, text), offset) ? aboutMember(analysis, node) : undefined;
    case 'ActiveVariable': {
      const service = SERVICES.get(node.service);
      return service && [spanOf(node), aboutBuiltIn(`\${${service.name}}: ${spellType(type ?? {})}`, service)];
    }
    default: {
      const { start } = spanOf(node);
      const [word = ''] = /^\w+/.exec(text.slice(start, start + 20)) ?? [];
      const form = traitsOf(node)?.usage && offset <= start + word.length ? COMMAND_FORMS.get(word) : undefined;
      return form === undefined ? undefined : [{ start, end: start + word.length }, markdown(code(form))];
    }
  }
}

function aboutImport({ program }: Analysis, node: ast.StringLiteral, statement: ast.Import): Found | undefined {
  const unit = program.imports.get(statement);
  const functions = unit?.tree.statements.flatMap((each) =>
    each.$type === 'FunctionDefinition' ? `function ${ownLabel(each)}` : [],
  );
  return (
    unit && [
      spanOf(node),
      markdown(plainText(unit.source.name), functions?.length ? code(functions.join('\n')) : undefined),
    ]
  );
}

function aboutMember({ notes, unit }: Analysis, node: ast.Member): Found | undefined {
  const span = spanOfWord(node, unit.source.text);
  const kind = notes.types.get(node.receiver)?.kind;
  const called = node.$containerProperty === 'callee' ? notes.calls.get(node.$container as ast.Call) : undefined;
  if (called) {
    const { declaration, signatures } = called;
    return [
      span,
      aboutBuiltIn(
        (signatures.length > 0 ? signatures : declaration.signatures)
          .map((each) => signatureLabel(`${kind}.${node.name}`, each))
          .join('\n'),
        declaration,
      ),
    ];
  }
  const [type, property] = [notes.types.get(node), kind && findProperty(kind, node.name)];
  if (property)
    return [
      span,
      aboutBuiltIn(`${kind}.${node.name}: ${type?.kind ? spellType(type) + valueOf(type) : property.type}`, property),
    ];
  return type && [span, markdown(code(`${node.name}: ${spellType(type)}${valueOf(type)}`), meaningOf(type.value))];
}

function valueOf({ kind, value }: Type): string {
  if (value === undefined || !['Number', 'String', 'Boolean', 'Duration', 'Date', 'CurveDate'].includes(kind ?? ''))
    return '';
  const text =
    typeof value === 'string'
      ? JSON.stringify(value)
      : typeof value === 'number'
        ? String(value)
        : value instanceof Moment
          ? value.toZonedString()
          : toText(value, defaultSettings().rounding);
  return ` = ${text.length > 80 ? `${text.slice(0, 77)}...` : text}`;
}

const instant = (time: number): string => `${formatWall(time, true)}Z`;

function meaningOf(meaning: unknown): string | undefined {
  if (meaning instanceof Moment) return `${weekdayName(meaning.day)} ${meaning.toZonedString()}`;
  if (meaning instanceof Calendar) return plainText(`${meaning.code}: ${meaning.name}`);
  if (typeof meaning === 'bigint') {
    const millis = floorMillis(meaning);
    const fraction = String(meaning - toNanos(Math.floor(millis / 1000) * 1000))
      .padStart(9, '0')
      .replace(/0+$/, '');
    return `${weekdayName(new Moment(millis).day)} ${formatWall(Math.floor(millis / 1000) * 1000, true)}${fraction && `.${fraction}`}Z`;
  }
  if (typeof meaning !== 'object' || meaning === null) return undefined;
  if ('hasClock' in meaning) return givenDateText(meaning as GivenDate);
  return 'firstDay' in meaning ? bounds(meaning as Bound, meaning as Bound) : undefined;
}

/**
 * A date string with a zone has two readings: the date as written, and an instant. The calendar decides which applies.
 */
function givenDateText({ time, wall }: GivenDate): string | undefined {
  if (time === wall) return meaningOf(new Moment(time));
  return `${weekdayName(dayOf(wall))} ${formatWall(wall)} as written, which is ${instant(time)}`;
}

function bounds(from: Bound, to: Bound | undefined): string {
  const days = `${formatWall(from.firstDay * DAY)} to ${to ? formatWall(to.lastDay * DAY) : 'the end'}`;
  return `From ${instant(from.start)} to ${to ? instant(Math.ceil(to.end / 1000) * 1000 - 1000) : 'the end'}\n\nOn a calendar of dates: ${days}`;
}

function aboutRange(span: Span, read: (now: number) => unknown): Found | undefined {
  try {
    const range = read(Date.now()) as Range;
    return [span, markdown('last' in range ? `The last ${range.last} observations` : bounds(range.from, range.to))];
  } catch (error) {
    // A date rule may be valid on some days and fail on others.
    if (error instanceof OdslError) return [span, markdown(plainText(`Today: ${error.message}`))];
    throw error;
  }
}
