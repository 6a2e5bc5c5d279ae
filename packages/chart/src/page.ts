import { createHash } from 'node:crypto';
import type { Figure, Line } from './lines.js';

/** The script and the style sheet that are built from a `browser/` folder. */
export interface PageParts {
  readonly script: string;
  readonly style: string;
}

/** A self-contained HTML page, which may not load anything else. Names and values are embedded only as JSON. */
export function pageOf(figures: readonly Figure[], { script, style }: PageParts): string {
  const hash = (text: string): string => `'sha256-${createHash('sha256').update(text).digest('base64')}'`;
  const policy = `default-src 'none'; base-uri 'none'; form-action 'none'; script-src ${hash(script)}; style-src ${hash(style)}`;
  return [
    '<!doctype html>',
    '<html lang="en"><head><meta charset="utf-8">',
    `<meta http-equiv="Content-Security-Policy" content="${policy}">`,
    '<meta name="viewport" content="width=device-width, initial-scale=1">',
    `<title>Chart</title><style>${style}</style></head><body>`,
    ...figures.map((figure) => `<script type="application/json">${encodeFigure(figure)}</script>`),
    `<script>${script}</script></body></html>\n`,
  ].join('\n');
}

/**
 * A typed array is encoded as its type's name and its bytes. The places of Taus are left out, as the page can compute
 * them.
 */
export function encodeFigure(figure: Figure): string {
  const lines = figure.lines.map((line): Partial<Line> =>
    line.nanos ? { ...line, starts: undefined, ends: undefined } : line,
  );
  const json = JSON.stringify({ ...figure, lines }, (_, value: unknown) =>
    value instanceof Float64Array || value instanceof Int32Array
      ? {
          type: value.constructor.name,
          base64: Buffer.from(value.buffer, value.byteOffset, value.byteLength).toString('base64'),
        }
      : value,
  );
  return json.replaceAll('<', '\\u003c');
}
