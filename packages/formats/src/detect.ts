import { csvGrid, type CsvOptions } from './csv.js';
import type { DataFile, Grid } from './grid.js';
import { parseJson } from './json.js';
import { fileProblem, type OptionFormatter } from './problems.js';
import { recordGrid } from './records.js';
import { decodeText, textOf } from './text.js';
import { xlsxGrid } from './xlsx.js';
import { readXml, xmlText } from './xml.js';

/** Detects a file's format from its first bytes, since the extension is often wrong. */
export function formatOf(file: DataFile): 'xlsx' | 'json' | 'xml' | 'csv' {
  const [start = new Uint8Array(0)] = file.pieces();
  if ((start[0] === 0x50 && start[1] === 0x4b && start[2] === 3) || (start[0] === 0xd0 && start[1] === 0xcf))
    return 'xlsx';
  const text = decodeText(start.subarray(0, 400)).replace(/^ï»¿/, '').trimStart();
  if (
    /^(\{|\[\s*([{["\d\]-]|$))/.test(text) ||
    (/\.(json5?|jsonl|ndjson)$/i.test(file.name) && /^(\[|\/[/*])/.test(text))
  )
    return 'json';
  return /^<(\?xml|!|[\w:.-]+(\s|\/?>(?![,;\t])))/.test(text) ? 'xml' : 'csv';
}

export interface GridOptions extends CsvOptions {
  readonly sheet?: string | undefined;
  readonly spell: OptionFormatter;
}

export function gridOf(file: DataFile, options: GridOptions): Grid {
  const format = formatOf(file);
  if (format === 'xlsx') return xlsxGrid(file, options.sheet, options.spell);
  if (options.sheet !== undefined)
    throw fileProblem(
      'malformed',
      file.name,
      'It is not a workbook, so it has no sheets',
      `Leave out ${options.spell('sheet', options.sheet)}.`,
    );
  if (format === 'csv') return csvGrid(file, options);
  return recordGrid(
    format === 'json' ? parseJson(textOf(file), file.name) : readXml(xmlText(file), file.name, { content: 'own' }),
    file.name,
  );
}
