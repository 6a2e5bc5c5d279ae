import { didYouMean, listed, quote } from '@odsl/model';
import { findRegions, parse, spanOf, type ast, type Span } from '@odsl/syntax';
import { UsageError } from '../exit.js';
import type { Script } from '../host/scripts.js';

// A region or a selection runs with all the functions of its script, and with the imports above it.

const importsBefore = (tree: ast.Script, offset: number): ast.Statement[] =>
  tree.statements.filter((statement) => statement.$type === 'Import' && spanOf(statement).end <= offset);

/** The statements of a region, which is chosen by its name or its number. */
export function regionOf({ source, tree, comments }: Script, which: string | number): ast.Statement[] {
  const name = String(which);
  const regions = findRegions(source.text, comments);
  const named = regions.filter((each) => each.name === name.trim() && typeof which === 'string');
  if (named.length > 1) {
    const numbers = named.map((each) => String(regions.indexOf(each) + 1));
    throw new UsageError(
      `${named.length} regions are named ${quote(name)}`,
      `Choose one by its number: ${listed(numbers)}.`,
    );
  }
  const region = named[0] ?? (/^\d+$/.test(name) ? regions[Number(name) - 1] : undefined);
  if (!region) {
    const names = regions.map((each, at) => each.name || String(at + 1));
    const choices =
      names.length > 0 ? `Its regions are ${listed(names, 'and')}.` : 'Mark one with //#region NAME and //#endregion.';
    throw new UsageError(`${source.name} has no region ${quote(name)}`, didYouMean(name, names)?.text ?? choices);
  }
  const { start, end } = region.span;
  const touched = tree.statements.filter((statement) => spanOf(statement).end > start && spanOf(statement).start < end);
  if (touched.every((statement) => spanOf(statement).start >= start && spanOf(statement).end <= end))
    return [...importsBefore(tree, start), ...touched];
  throw new UsageError(
    `The region ${quote(name)} starts or ends inside a block`,
    'Move its markers outside the block.',
  );
}

/** A selection is parsed by itself, so it may lie inside a block, or in a script that has syntax errors elsewhere. */
export function selectionOf(whole: Script, { start, end }: Span): Script & { statements: ast.Statement[] } {
  const { source } = whole;
  const part = parse(source.text.slice(0, start).replace(/[^\r\n]/g, ' ') + source.text.slice(start, end));
  const tree = whole.problems.length === 0 ? whole.tree : part.tree;
  return { ...part, source, tree, statements: [...importsBefore(tree, start), ...part.tree.statements] };
}
