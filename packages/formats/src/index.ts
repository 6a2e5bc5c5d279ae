export { cellText, escapeHeaderCell, escapeTextCell } from './cells.js';
export { readAnyDate } from './dates.js';
export { DateCell, fileOf, note, warning, type Cell, type DataFile, type Grid, type Note } from './grid.js';
export { sameName } from './layout.js';
export * from './options.js';
export { fileProblem, FORMAT_PROBLEMS, ImportOptionError, withPlace } from './problems.js';
export { readTable, type Table, type TableOptions } from './table.js';
export { decodeText, inCharset, textOf } from './text.js';

export { unpack } from './readers/archives.js';
export { csvGrid, type CsvOptions } from './readers/csv.js';
export { formatOf } from './readers/detect.js';
export { gridOf } from './readers/grids.js';
export { headOf } from './readers/head.js';
export { isList, parseJson, parseStrictJson, type Tree } from './readers/json.js';
export { ParquetFile } from './readers/parquet.js';
export { readXml, xmlText } from './readers/xml.js';

export { importCurves, type ContractRow } from './import/curves.js';
export { openSources } from './import/open.js';
export { planOf, type Plan } from './import/plan.js';
export { importSeries } from './import/series.js';
export type { Source } from './import/source.js';
export { holdsTaus, importTaus } from './import/taus.js';

export { writeCsv } from './writers/csv.js';
export { mixedValue, parquetBytes } from './writers/parquet.js';
export { scalarColumn, type OutputColumn, type OutputTable } from './writers/table.js';
export { xlsxBytes } from './writers/xlsx.js';
