import { parseJson } from '@odsl/formats';
import { signature, type Members } from '../../declarations/declaration.js';
import { anything, ofKind, receiver, text } from '../../declarations/parameters.js';
import { ListValue } from '../../values/list.js';
import type { RowValue } from '../../values/row.js';
import { valueOfTree } from '../../values/trees.js';
import { declaredMembers } from '../lookup.js';
import { OBJECT } from './object.js';

const HUB_TYPE = 'Hub = type\n    region as String() default "EU"\nend\n';

const cellsOf = (row: RowValue): ListValue => ListValue.of(row.columns.map((name) => row.property(name) ?? null));

export const ROW: Members<'Row'> = {
  kind: 'Row',
  summary:
    "An object whose properties are a row's cells. Their names ignore case, spaces and punctuation, and `row[0]` is the first.",
  properties: [
    {
      name: 'column',
      type: 'Any',
      summary: 'Its cells in order, unless a column has this name.',
      example: ['print ${csv:"b,a\n1,2"}[0].column[1]', '2'],
      get: (row) => row.property('column') ?? cellsOf(row),
    },
  ],
  methods: [
    ...OBJECT.methods,
    {
      name: 'addColumn',
      summary: 'Sets a cell of any name.',
      example: ['print Row().addColumn("Hub name", "TTF").hubName', 'TTF'],
      changes: true,
      signatures: [
        signature(
          [
            receiver(ofKind('Row')),
            text('name', 'The name of the column.'),
            anything('value', 'The value of the cell.'),
          ],
          'Row',
          (row, name, value) => {
            row.setProperty(name, value);
            return row;
          },
        ),
      ],
    },
  ],
};

export const TYPE: Members<'Type'> = {
  kind: 'Type',
  summary:
    'A declared type. Its `id` starts as the name that it is assigned to, and its `description` as the comment on its first line.',
  properties: [
    {
      name: 'members',
      isExtension: true,
      type: 'List<String>',
      summary: 'The names of the members that it declares or inherits.',
      example: [`${HUB_TYPE}print Hub.members`, '[\nregion\n]'],
      get: (type) => ListValue.of([...declaredMembers(type).keys()]),
    },
  ],
  methods: [],
};

export const TRANSFORMER: Members<'Transformer'> = {
  kind: 'Transformer',
  summary: 'What `transform` makes.',
  properties: [],
  methods: [
    {
      name: 'run',
      summary: 'The objects or rows that it makes of an object, a list, or a text of JSON.',
      example: [
        'names = transform input into rows as x\n    name = upper(x.hub)\nend\nprint names.run([{hub: "ttf"}])[0].name',
        'TTF',
      ],
      impure: true,
      runsScriptCode: true,
      signatures: [
        signature(
          [receiver(ofKind('Transformer')), anything('input', 'An object, a list of objects, or a text of JSON.')],
          'List',
          (transformer, input, call) =>
            call.runTransformer(
              transformer,
              typeof input === 'string' ? valueOfTree(parseJson(input, 'the input')) : input,
            ),
        ),
      ],
    },
  ],
};
