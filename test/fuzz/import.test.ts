import { fileOf, gridOf, holdsTaus, importSeries, importTaus, readTable } from '@odsl/formats';
import { OdslError, Zone } from '@odsl/model';
import fc from 'fast-check';
import { expect, test } from 'vitest';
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

/** Whether the file is read, in each of the ways that there are. */
function reads(bytes: Uint8Array, about: string, zone?: Zone) {
  const request = { values: [], zone, spell: (option, value) => `--${option} ${value}` };
  const ways = [
    (grid) => readTable(grid, request),
    (grid) =>
      holdsTaus(grid, undefined)
        ? importTaus(grid, request)
        : importSeries(grid, { ...request, takesAll: true, settings: () => ({ zone }) }),
  ];
  return ways.map((way) => {
    trying(about);
    try {
      way(gridOf(fileOf('data', bytes), request));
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

test(
  'so is a damaged workbook',
  watched(() => {
    const whole = workbook({
      Prices: [
        ['date', 'price'],
        ['2024-03-12', 1.5],
        ['2024-03-13', 2],
      ],
    });
    expect(reads(whole, 'the whole workbook')).toEqual([true, true]);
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
