import {
  fileOf,
  gridOf,
  holdsTaus,
  IMPORT_OPTION_LIST,
  importCurves,
  importSeries,
  importTaus,
  openSources,
  parseOption,
  planOf,
  readTable,
  unpack,
} from '@odsl/formats';
import { OdslError, Zone } from '@odsl/model';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { FORMATS } from '../support/tables.js';
import { workbook } from '../support/workbook.js';
import { expectClear, mutated, RUNS, trying, watched } from './fuzzing.js';

const SEEDS = [
  'Prices\n\ndate,price\n2024-03-12,"1,234.50"\n2024-03-13,N/A\n2024-03-14,-0.25\nTotal,1234.25\n',
  'sep=;\n# Tag;Stunde;Preis\r\n27.10.2024;2;1.234,5\r\n27.10.2024;3;-\r\n27.10.2024;4;0,25\r\n',
  'when\tlow\thigh\n03/31/2024 01:00:00 AM\t1\t2\n03/31/2024 03:00:00 AM\t3\t4\n17 Jun 21 24:00\t5\t6\n',
  'time,value,status.quality\n2024-10-27T00:00:00Z,1,Valid\n2024-10-27T02:15:00+01:00,a,Failed\n',
  'valid,expiry,value\n0,1700000000000000001,1.5\n2024-01-01T00:00:00.000000001Z,2024-01-02,2\n',
  '20240312,1\n20240313,2\n45365,3\n',
  '{"rows": [{"date": "2024-03-12", "price": 1234.5}, {"date": "2024-03-13", "price": null}]}',
  '[[1710201600000, 1234.5], [1710288000000, null]]',
  '<?xml version="1.0"?><r><p date="2024-03-12">1234.5</p><p date="2024-03-13"><![CDATA[2]]></p></r>',
];
const ODD = [
  '0',
  '9999',
  '99',
  '9'.repeat(25),
  '1e999',
  '-',
  '"',
  '\0',
  '\ufeff',
  'é',
  '\r',
  '&amp;',
  '&x;',
  '__proto__',
  'constructor',
  '[',
  '{',
];

/** Files in the other layouts, each with the options that read it. */
const LAYOUTS: [string, object][] = [
  [
    'day,hub,hour,v\n2024-10-27,N,1,5\n2024-10-27,S,3A,6\n2024-10-27,S,3B,6\n2024-10-27,N,25,7\n',
    { by: ['hub'], period: 'hour', step: 3_600_000 },
  ],
  [
    'day,hub,hour,v\n2024-03-31,N,23,5\n2024-03-31,S,24,6\n2024-03-31,N,4,7\n',
    { time: 'day+hour', where: ['hub=N'], skipBad: true },
  ],
  ['day,hub,hour,v\n2024-03-31,N,1,5\n2024-03-31,S,1,6\n', {}],
  ['name,code,Jan 2024,Feb 2024\nOats,O,1,2\nRye,R,3,-9999\n', { transpose: true, missing: ['-9999'] }],
  ['day,H1,H2,H3\n2024-03-31,1,2,\n2024-04-01,3,4,5\n', { periodsAcross: true, step: 3_600_000 }],
  [
    'Auction of 11 June 2024\n\nfrom,v\n00:30,1\n01:00,2\nd,w\n',
    { date: 'title', timeIs: 'end', rows: { first: 1, last: 5 } },
  ],
  [
    'day,c,v\n2024-10-14,Nov-24,1\n2024-10-14,TTF Q1-25,2\n2024-10-14,X25,3\n2024-10-15,Win 25/26,4\n2024-10-15,202411,5\n',
    { tenor: 'c' },
  ],
  [
    '<html><table><tr><th>d<th colspan="2">v<tr><td rowspan="2">2024-03-11<td>1<sup>a</sup><td>2<tr><td>3</table></html>',
    { skipBad: true },
  ],
  [
    '<D><S><curveType>A03</curveType><Period><timeInterval><start>2024-03-10T23:00Z</start><end>2024-03-11T00:00Z</end></timeInterval><resolution>PT15M</resolution><Point><position>1</position><q>5</q></Point><Point><position>3</position><q>6</q></Point></Period></S></D>',
    {},
  ],
  [
    '{"a": {"at": "2024-03-11", "b": [{"t": "2024-03-12", "v": 1}], "t": ["2024-03-11", "2024-03-12"], "v": [1, 2]}}',
    { selector: '$.a.b[*]' },
  ],
];

const spell = (option: string, value = '') => `--${option} ${value}`;

/** Whether the file is read, in each of the ways that there are. */
function reads(bytes: Uint8Array, about: string, zone?: Zone, options = {}) {
  const request = { ...options, options, zone, spell, isNamed: false, now: 0 };
  const ways = [
    (grid) => readTable(grid, request),
    (grid) => {
      const sources = openSources([grid], request);
      if (sources.some(holdsTaus)) return importTaus(sources);
      const plans = sources.map(planOf);
      return plans[0].tenor === undefined
        ? importSeries(plans, { calendar: undefined, stored: () => undefined })
        : importCurves(plans);
    },
  ];
  return ways.map((way) => {
    trying(about);
    try {
      way(gridOf(unpack(fileOf('data', bytes), undefined, spell).files[0], request));
      return true;
    } catch (error) {
      if (!(error instanceof OdslError)) throw error;
      expectClear(error, about);
      return false;
    }
  });
}

test(
  'a text file is read, or refused with a clear error',
  watched(() => {
    const cases = fc.sample(
      fc.tuple(mutated(SEEDS, /\d+|[a-z]+|[^]/gi, ODD), fc.constantFrom('utf8', 'latin1', 'utf16le'), fc.boolean()),
      RUNS * 10,
    );
    const read = cases.filter(
      ([text, encoding, isLocal]) =>
        reads(
          Buffer.from(text, encoding),
          JSON.stringify([text, encoding]),
          isLocal ? Zone.named('Europe/Berlin') : undefined,
        )[1],
    );
    expect(read.length).toBeGreaterThan(RUNS);
  }),
);

test.each(LAYOUTS)(
  'so is a file in another layout (%#)',
  watched((seed: string, options: object) => {
    const texts = fc.sample(mutated([seed], /\d+|[a-z]+|[^]/gi, ODD), RUNS * 2);
    const outcomes = texts.map(
      (text, at) =>
        reads(Buffer.from(text), JSON.stringify(text), at % 2 ? Zone.named('Europe/Berlin') : undefined, options)[1],
    );
    expect(new Set(outcomes).size).toBe(2);
  }),
);

const TABLE = [
  ['date', 'price'],
  ['2024-03-12', 1.5],
  ['2024-03-13', 2],
];

test.each([
  ['workbook', workbook({ Prices: TABLE })],
  ...(['Excel 97', 'parquet', 'zip', 'gzip'] as const).map((format) => [format, FORMATS[format](TABLE)] as const),
])(
  'so is a damaged file: %s',
  watched((_: string, whole: Uint8Array) => {
    expect(reads(whole, 'the whole file')).toEqual([true, true]);
    for (const [at, byte, isCut] of fc.sample(
      fc.noBias(fc.tuple(fc.nat(whole.length - 1), fc.nat(255), fc.boolean())),
      RUNS * 2,
    ))
      reads(
        isCut ? whole.subarray(0, at) : Uint8Array.from(whole).fill(byte, at, at + 1),
        JSON.stringify({ at, byte, isCut }),
      );
  }),
);

test(
  'the value of an option is read, or refused with a clear error',
  watched(() => {
    for (const text of fc.sample(
      mutated(['5:40', '15m', 'PT1H', '2024-06-11', 'hub=North', 'end'], /\d+|[^]/g, ODD),
      RUNS,
    ))
      for (const [name, option] of IMPORT_OPTION_LIST)
        try {
          parseOption(option, trying(text), undefined);
        } catch (error) {
          expect(error, name).toBeInstanceOf(OdslError);
          expectClear(error as OdslError, text);
        }
  }),
);
