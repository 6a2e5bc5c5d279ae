import type { DataFile, Grid } from '../grid.js';
import type { ImportOptions, OptionFormatter } from '../options.js';
import { fileProblem } from '../problems.js';
import { csvGrid, type CsvOptions } from './csv.js';
import { formatOf, type Format } from './detect.js';
import { htmlSheets } from './html.js';
import { jsonOutline, xmlOutline } from './outline.js';
import { ParquetFile } from './parquet.js';
import { recordGrid } from './records.js';
import { sheetGrid } from './sheets.js';
import { xlsSheets } from './xls.js';
import { xlsxSheets } from './xlsx.js';

export interface GridOptions extends CsvOptions, Pick<ImportOptions, 'sheet' | 'selector' | 'time'> {
  readonly spell: OptionFormatter;
}

const ONLY_FOR: readonly (readonly ['sheet' | 'selector', readonly Format[], string])[] = [
  ['sheet', ['xlsx', 'xls', 'html'], 'It is not a workbook, so it has no sheets'],
  ['selector', ['json', 'xml'], 'It is neither JSON nor XML, so it takes no selector'],
];

/** The table in a file of any format. An archive must have been unpacked. */
export function gridOf(file: DataFile, options: GridOptions): Grid {
  const format = formatOf(file);
  for (const [option, formats, message] of ONLY_FOR)
    if (options[option] !== undefined && !formats.includes(format))
      throw fileProblem('malformed', file.name, message, `Leave out ${options.spell(option, options[option])}.`);
  switch (format) {
    case 'xlsx':
      return sheetGrid(file.name, xlsxSheets(file), options);
    case 'xls':
      return sheetGrid(file.name, xlsSheets(file), options);
    case 'html':
      return sheetGrid(file.name, htmlSheets(file), options);
    case 'json':
      return recordGrid(file, jsonOutline(file, options.selector), options);
    case 'xml':
      return recordGrid(file, xmlOutline(file, options.selector), options);
    case 'parquet':
      return new ParquetFile(file).grid();
    default:
      return csvGrid(file, options);
  }
}
