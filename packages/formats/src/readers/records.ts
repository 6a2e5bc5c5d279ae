import { listed, plural, quote } from '@odsl/model';
import { cellText, kindOf } from '../cells.js';
import { eachOf, warning, type DataFile, type Grid, type Note } from '../grid.js';
import { sameName, TIME_WORD } from '../layout.js';
import type { ImportOptions, OptionFormatter } from '../options.js';
import { fileProblem } from '../problems.js';
import { fieldsOf, isSchema, locatorOf, type Field } from './fields.js';
import { IMPLIED, type PathNode } from './outline.js';
import { positionsGrid } from './positions.js';

// Chooses the list in JSON or XML that holds the data, and gives it as a table.

interface RecordOptions extends Pick<ImportOptions, 'selector' | 'time'> {
  readonly spell: OptionFormatter;
}

interface Candidate {
  readonly node: PathNode;
  readonly fields: readonly Field[];
  readonly hasNumbers: boolean;
  /** Higher for a list that looks more like a series. */
  readonly rank: number;
}

const pathOf = ({ chain }: PathNode): string =>
  `/${chain
    .map(({ name }) => name)
    .filter((name) => name !== IMPLIED)
    .join('/')}`;

const isSelected = ({ chain }: PathNode): boolean => chain.some(({ selected }) => selected);

/** The lists, and whatever else may be a record by itself: the document, an ENTSO-E point, or what the selector found. */
function recordNodes(node: PathNode): PathNode[] {
  if (isSchema(node) && !node.selected) return [];
  const isRecord = node.isList || node.selected || node.chain.length === 2 || node.children.has('position');
  return [...(isRecord ? [node] : []), ...[...node.children.values()].flatMap(recordNodes)];
}

const SAMPLE_RECORDS = 50;

function candidateOf(node: PathNode, time: string | undefined): Candidate {
  const fields = fieldsOf(node);
  const sample = Array.from({ length: Math.min(node.count, SAMPLE_RECORDS) }, (_, at) => at);
  const holds = (field: Field, test: (text: string) => boolean): boolean =>
    sample.some((at) => test(cellText(field.cellAt(at))));
  const hasNumbers = fields.some(
    (field) => field.origin === 'own' && holds(field, (text) => kindOf(text) === 'number'),
  );
  const times = fields.filter(
    (field) =>
      (time?.split('+').some((name) => sameName(name, field.name)) ?? false) ||
      holds(
        field,
        (text) =>
          kindOf(text) === 'date' || ((TIME_WORD.test(field.name) || field.name === '1') && /\d{4}|\w-\d\d/.test(text)),
      ),
  );
  const isTable = node.isList && node.children.size > 0;
  const isPoint = fields.some(({ name }) => /^(position|Pos\.v)$/.test(name)) && times.length > 0;
  const timeRank = isPoint || times.some(({ origin }) => origin !== 'document') ? 2 : Math.min(times.length, 1);
  return {
    node,
    fields,
    hasNumbers,
    rank: timeRank * (hasNumbers ? 4 : 1) + (timeRank > 0 && (isTable || isPoint) ? 5 : 0),
  };
}

/** A grid of the longest list that has times and numbers: objects, rows, parallel arrays, or values keyed by date. */
export function recordGrid(file: DataFile, root: PathNode, { selector, time, spell }: RecordOptions): Grid {
  const nodes = recordNodes(root);
  const candidates = nodes
    .filter((node) => selector === undefined || isSelected(node))
    .map((node) => candidateOf(node, time))
    .reverse()
    .sort((a, b) => b.rank - a.rank || b.node.count - a.node.count);
  const [chosen] = candidates;
  if (!chosen || (chosen.node.values.length === 0 && chosen.node.children.size === 0)) {
    const lists = nodes
      .filter(({ isList }) => isList)
      .slice(0, 10)
      .map(pathOf);
    throw fileProblem(
      'malformed',
      file.name,
      selector === undefined ? 'It holds no records' : `The selector ${quote(selector)} finds no records`,
      lists.length > 0
        ? `Its lists are at ${listed(lists, 'and')}.`
        : 'It needs a list of objects that each have a time and a value.',
    );
  }
  const { chain } = chosen.node;
  const others = candidates.filter(({ node, hasNumbers }) => node.isList && hasNumbers && !chain.includes(node));
  const paths = others.slice(0, 10).map(({ node }) => `${pathOf(node)} (${plural(node.count, 'record')})`);
  const passed = `It read the list at ${pathOf(chosen.node)}, and passed over ${listed(paths, 'and')}${others.length > paths.length ? ' among others' : ''}.`;
  const notes = others[0] ? [warning(`${passed} ${spell('selector', pathOf(others[0].node))} chooses another.`)] : [];
  return {
    ...gridOfRecords(file, chosen, notes),
    otherTables: others.map((other) => ({
      option: 'selector',
      value: pathOf(other.node),
      open: () => gridOfRecords(file, other, []),
    })),
  };
}

/** The numbers of the records that the selector found or that lie in what it found. Undefined if that is all of them. */
function selectedRecords(node: PathNode): number[] | undefined {
  const tests = node.chain.flatMap((each) =>
    each.selected ? { selected: each.selected, locate: locatorOf(node, each) } : [],
  );
  if (tests.length === 0) return undefined;
  return [...node.parents.keys()].filter((record) =>
    tests.some(({ selected, locate }) => selected.has(locate(record))),
  );
}

function gridOfRecords(file: DataFile, { node, fields: all }: Candidate, notes: readonly Note[]): Grid {
  const near = all.filter(({ origin }) => origin !== 'document');
  const hasNames = !near.every(({ name }, at) => name === `${at + 1}`);
  const fields = hasNames ? all : near;
  const [selected, top] = [selectedRecords(node), Number(hasNames)];
  const grid: Grid = {
    name: file.name,
    startsWithHeader: hasNames,
    origins: fields.map(({ origin }) => origin),
    notes: () => notes,
    each: eachOf(file, (selected?.length ?? node.count) + top, (at) =>
      fields.map((field) => (at < top ? field.name : field.cellAt(selected?.[at - top] ?? at - top))),
    ),
    place: (line) => `${file.name}, record ${line - top}`,
  };
  return positionsGrid(grid, fields) ?? grid;
}
