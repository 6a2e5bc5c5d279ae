import JSON5 from 'json5';
import Papa from 'papaparse';

// The build bundles each module of this folder apart, and loads it on first use. This one has the small parsers.

export { selectAll } from 'css-select';
export { Document, Element, Text } from 'domhandler';
export { SaxesParser } from 'saxes';

export const parseJson5 = (text: string): unknown => JSON5.parse(text);

export interface ParsedCsv {
  readonly data: string[][];
  readonly errors: readonly { readonly code: string; readonly row?: number }[];
  readonly meta: { readonly cursor: number };
}

/** Unless `isWhole`, the last row may be incomplete and is left for the next call. It starts at `meta.cursor`. */
export const parseCsv = (text: string, delimiter: string, newline: '\n' | '\r', isWhole: boolean): ParsedCsv =>
  new Papa.Parser({ delimiter, newline }).parse(text, 0, !isWhole) as ParsedCsv;
