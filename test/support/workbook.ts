import { join } from 'node:path/posix';
import { strToU8, zipSync } from 'fflate';

/** A number is a number, `{ serial }` a date or else a time in one of the `STYLES`, and null an empty cell. */
type Cell = string | number | { serial: number; style?: keyof typeof STYLES } | null;

const STYLES = { date: 22, clock: 20, elapsed: 46, ownElapsed: 164 };

const escaped = (text: string) => text.replaceAll('&', '&amp;').replaceAll('<', '&lt;');
const MAIN = 'xmlns="http://schemas.openxmlformats.org/spreadsheetml/2006/main"';
const RELATIONS = 'http://schemas.openxmlformats.org/officeDocument/2006/relationships';

/** An XLSX file, with its strings shared as Excel has them. */
export function workbook(sheets: Record<string, Cell[][]>, { from1904 = false, oddNames = false } = {}) {
  const strings: string[] = [];
  const cellOf = (cell: Cell, place: string) => {
    if (cell === null) return '';
    if (typeof cell === 'string') return `<c r="${place}" t="s"><v>${strings.push(cell) - 1}</v></c>`;
    return typeof cell === 'number'
      ? `<c r="${place}"><v>${cell}</v></c>`
      : `<c r="${place}" s="${Object.keys(STYLES).indexOf(cell.style ?? 'date') + 1}"><v>${cell.serial}</v></c>`;
  };
  const rowOf = (cells: Cell[], row: number) =>
    `<row r="${row + 1}">${cells.map((cell, column) => cellOf(cell, `${'ABCDEFGH'[column]}${row + 1}`)).join('')}</row>`;
  const names = Object.keys(sheets);
  const relations = (items: string[][]) =>
    `<Relationships xmlns="http://schemas.openxmlformats.org/package/2006/relationships">${items.map(([type, target], at) => `<Relationship Id="r${at}" Type="${RELATIONS}/${type}" Target="${target}"/>`).join('')}</Relationships>`;
  const [book, styles, shared] = oddNames
    ? ['book', 'looks/1.xml', '../texts.xml']
    : ['workbook', 'styles.xml', 'sharedStrings.xml'];
  const parts = {
    ...Object.fromEntries(
      Object.values(sheets).map((rows, at) => [
        `xl/worksheets/sheet${at + 1}.xml`,
        `<worksheet ${MAIN}><sheetData>${rows.map(rowOf).join('')}</sheetData></worksheet>`,
      ]),
    ),
    '_rels/.rels': relations([['officeDocument', `xl/${book}.xml`]]),
    [`xl/_rels/${book}.xml.rels`]: relations([
      ...names.map((_, at) => ['worksheet', `worksheets/sheet${at + 1}.xml`]),
      ['styles', styles],
      ['sharedStrings', shared],
    ]),
    [`xl/${book}.xml`]: `<workbook ${MAIN} xmlns:r="${RELATIONS}"><workbookPr date1904="${Number(from1904)}"/><sheets>${names.map((name, at) => `<sheet name="${name}" sheetId="${at + 1}" r:id="r${at}"/>`).join('')}</sheets></workbook>`,
    [join('xl', styles)]:
      `<styleSheet ${MAIN}><numFmts><numFmt numFmtId="164" formatCode="[hh]:mm"/></numFmts><cellXfs>${[0, ...Object.values(STYLES)].map((id) => `<xf numFmtId="${id}"/>`).join('')}</cellXfs></styleSheet>`,
    [join('xl', shared)]: `<sst ${MAIN}>${strings.map((text) => `<si><t>${escaped(text)}</t></si>`).join('')}</sst>`,
  };
  return zipSync(Object.fromEntries(Object.entries(parts).map(([name, text]) => [name, strToU8(text)])));
}
