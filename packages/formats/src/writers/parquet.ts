import { DAY, type Scalar } from '@odsl/model';
import type { SchemaElement } from 'hyparquet';
import { ByteWriter, ParquetWriter } from '../libraries/parquet.js';
import { unlessDamaged } from '../problems.js';
import type { OutputColumn, OutputTable } from './table.js';

const GROUP_ROWS = 250_000;

const timestamp = (isAdjustedToUTC: boolean): Partial<SchemaElement> => ({
  type: 'INT64',
  logical_type: { type: 'TIMESTAMP', isAdjustedToUTC, unit: 'MILLIS' },
});
const TEXT: Partial<SchemaElement> = { type: 'BYTE_ARRAY', converted_type: 'UTF8' };

const TYPES: Record<OutputColumn['type'], Partial<SchemaElement>> = {
  date: { type: 'INT32', converted_type: 'DATE' },
  wall: timestamp(false),
  instant: timestamp(true),
  nanos: { type: 'INT64' },
  number: { type: 'DOUBLE' },
  boolean: { type: 'BOOLEAN' },
  string: TEXT,
  mixed: TEXT,
};

/** A Parquet column has one type, so a mixed one is text, in which the strings are told apart by their quotes. */
const mixedText = (value: Scalar): string => (typeof value === 'string' ? JSON.stringify(value) : String(value));

export const mixedValue = (text: string, name: string): Scalar =>
  /^["tf]/.test(text) ? unlessDamaged(name, 'Parquet file', () => JSON.parse(text) as Scalar) : Number(text);

function cellOf(column: OutputColumn, row: number): unknown {
  if (Number.isNaN(column.at(row))) return null;
  switch (column.type) {
    case 'date':
      return column.at(row) / DAY;
    case 'wall':
    case 'instant':
    case 'nanos':
      return BigInt(column.at(row));
    default:
      return column.type === 'mixed' ? mixedText(column.at(row)) : column.at(row);
  }
}

/** A Parquet file, packed with Snappy. Gaps are nulls. */
export function parquetBytes({ length, columns }: OutputTable, metadata: Readonly<Record<string, string>>): Uint8Array {
  const writer = new ByteWriter();
  const schema = [
    { name: 'root', num_children: columns.length },
    ...columns.map(({ name, type }): SchemaElement => ({ name, repetition_type: 'OPTIONAL', ...TYPES[type] })),
  ];
  const file = new ParquetWriter({
    writer,
    schema,
    kvMetadata: Object.entries(metadata).map(([key, value]) => ({ key, value })),
  });
  for (let from = 0; from < length; from += GROUP_ROWS) {
    const rows = { length: Math.min(GROUP_ROWS, length - from) };
    const columnData = columns.map((column) => ({
      name: column.name,
      data: Array.from(rows, (_, at) => cellOf(column, from + at)),
    }));
    // These return a promise only if the writer does, and this one writes to memory.
    void file.write({ columnData, rowGroupSize: GROUP_ROWS });
  }
  void file.finish();
  return new Uint8Array(writer.getBuffer());
}
