import { DAY, formatWall, listed, MOST_POINTS } from '@odsl/model';
import type { DecodedArray, FileMetaData, RowGroup, SchemaElement, SchemaTree } from 'hyparquet';
import { DateCell, warning, type Cell, type DataFile, type Grid } from '../grid.js';
import { compressors, DEFAULT_PARSERS, parquetMetadata, parquetSchema, readColumn } from '../libraries/parquet.js';
import { damaged, fileProblem, unlessDamaged } from '../problems.js';
import { bytesOf } from '../text.js';
import { hasSoundPages } from './parquet-pages.js';

/** One group of rows is unpacked at a time. */
const MOST_GROUP = { rows: 20_000_000, bytes: 1_000_000_000 };

const PER_MILLISECOND = { MILLIS: 1n, MICROS: 1000n, NANOS: 1_000_000n };

function timeCell(count: bigint, perMillisecond: bigint, isUtc: boolean): DateCell {
  const rest = ((count % perMillisecond) + perMillisecond) % perMillisecond;
  return new DateCell(Number((count - rest) / perMillisecond), isUtc, Number((rest * 1_000_000n) / perMillisecond));
}

/** A timestamp is in UTC unless its type says that it is local. */
function parsersFor({ logical_type: type }: SchemaElement): typeof DEFAULT_PARSERS {
  const isUtc = type?.type !== 'TIMESTAMP' || type.isAdjustedToUTC;
  return {
    ...DEFAULT_PARSERS,
    timestampFromMilliseconds: (count) => timeCell(count, PER_MILLISECOND.MILLIS, isUtc),
    timestampFromMicroseconds: (count) => timeCell(count, PER_MILLISECOND.MICROS, isUtc),
    timestampFromNanoseconds: (count) => timeCell(count, PER_MILLISECOND.NANOS, isUtc),
    dateFromDays: (days) => new DateCell(days * DAY),
  };
}

function scaleOf({ logical_type: type, converted_type: older, scale = 0 }: SchemaElement): number | undefined {
  return type?.type === 'DECIMAL' ? type.scale : older === 'DECIMAL' ? scale : undefined;
}

/**
 * The type for hyparquet to read. It knows dates only by the older of Parquet's two ways to name a type. It multiplies a
 * decimal by 0.001, which makes 1.001 into 1.0010000000000001, so decimals are read as their plain digits.
 */
function typeToRead(element: SchemaElement): SchemaElement {
  if (scaleOf(element) !== undefined)
    return {
      name: element.name,
      type: element.type,
      type_length: element.type_length,
      repetition_type: element.repetition_type,
    };
  return element.logical_type?.type === 'DATE' ? { ...element, converted_type: 'DATE' } : element;
}

/** Long decimals are bytes in two's complement, with the highest first. */
const digitsOf = (value: unknown): string =>
  String(
    value instanceof Uint8Array
      ? BigInt.asIntN(
          8 * value.length,
          value.reduce((sum, byte) => sum * 256n + BigInt(byte), 0n),
        )
      : value,
  );

function cellOf(value: unknown, element: SchemaElement): Cell {
  const type = element.logical_type;
  const scale = scaleOf(element);
  if (value === null || value === undefined || Number.isNaN(value)) return '';
  if (scale !== undefined) return Number(`${digitsOf(value)}e${-scale}`);
  if (type?.type === 'TIME') return formatWall(Number(value) / Number(PER_MILLISECOND[type.unit]), true).slice(11);
  if (typeof value === 'bigint') return Number.isSafeInteger(Number(value)) ? Number(value) : String(value);
  return typeof value !== 'object' || value instanceof DateCell ? (value as Cell) : '(binary)';
}

const isFlat = ({ children, element }: SchemaTree): boolean =>
  children.length === 0 &&
  element.repetition_type !== 'REPEATED' &&
  !['INTERVAL', 'BSON'].includes(element.converted_type ?? '');

export class ParquetFile {
  private readonly bytes: Uint8Array;
  private readonly metadata: FileMetaData;
  private readonly schema: SchemaTree;

  constructor(private readonly file: DataFile) {
    const bytes = (this.bytes = bytesOf(file));
    this.metadata = this.guarded(() => parquetMetadata(bytes.buffer as ArrayBuffer));
    this.schema = this.guarded(() => parquetSchema(this.metadata));
    const groups = this.metadata.row_groups;
    const rows = groups.reduce((sum, group) => sum + Number(group.num_rows), 0);
    if (rows !== Number(this.metadata.num_rows)) throw damaged(file.name, 'Parquet file');
    if (
      rows > MOST_POINTS ||
      groups.some((group) => group.num_rows > MOST_GROUP.rows || group.total_byte_size > MOST_GROUP.bytes)
    )
      throw fileProblem(
        'malformed',
        file.name,
        'It unpacks to more than the limit',
        'Write at most 100 million rows, in groups of at most 20 million and 1 GB.',
      );
  }

  /** A text that the file keeps beside its table. */
  keyValue(key: string): string | undefined {
    return this.metadata.key_value_metadata?.find((each) => each.key === key)?.value;
  }

  /** Line 1 is the header. */
  grid(): Grid {
    const { name, onProgress } = this.file;
    const fields = this.schema.children.filter(isFlat);
    const nested = this.schema.children.filter((field) => !isFlat(field)).map(({ element }) => element.name);
    return {
      name,
      startsWithHeader: true,
      notes: () =>
        nested.length > 0 ? [warning(`It passed over ${listed(nested, 'and')}, for holding nested values.`)] : [],
      place: (line) => `${name}, row ${line - 1}`,
      each: (visit): void => {
        let line = 1;
        if (
          !visit(
            fields.map(({ element }) => element.name),
            line,
          )
        )
          return;
        for (const group of this.metadata.row_groups) {
          const columns = fields.map((field) => this.guarded(() => this.column(group, field)));
          for (let [row, count] = [0, Number(group.num_rows)]; row < count; row++) {
            const cells = fields.map(({ element }, at) => cellOf(columns[at]?.[row], element));
            if (!visit(cells, ++line)) return;
          }
          onProgress?.(line / Number(this.metadata.num_rows));
        }
      },
    };
  }

  private guarded<Result>(read: () => Result): Result {
    return unlessDamaged(this.file.name, 'Parquet file', read);
  }

  private column(group: RowGroup, field: SchemaTree): readonly unknown[] {
    const chunk = group.columns.find((each) => each.meta_data?.path_in_schema[0] === field.element.name)?.meta_data;
    if (!chunk) throw damaged(this.file.name, 'Parquet file');
    const start = Number(chunk.dictionary_page_offset || chunk.data_page_offset);
    const view = new DataView(this.bytes.buffer, start, Number(chunk.total_compressed_size));
    const count = Number(group.num_rows);
    if (!hasSoundPages(view, chunk, count, field.element.repetition_type !== 'REQUIRED'))
      throw damaged(this.file.name, 'Parquet file');
    const element = typeToRead(field.element);
    const pages: DecodedArray[] = readColumn(
      { view, offset: 0 },
      { groupStart: 0, selectStart: 0, selectEnd: count, groupRows: count },
      {
        ...chunk,
        pathInSchema: field.path,
        element,
        schemaPath: [this.schema, field],
        parsers: parsersFor(element),
        utf8: scaleOf(field.element) === undefined,
        compressors,
      },
    ).data;
    const values = ([] as unknown[]).concat(
      ...pages.map((page) => (Array.isArray(page) ? (page as unknown[]) : Array.from<unknown>(page))),
    );
    if (values.length !== count) throw damaged(this.file.name, 'Parquet file');
    return values;
  }
}
