import { stripVTControlCharacters } from 'node:util';
import { axisTitle, numberTicks, timeTicks } from './axes.js';
import { outline, valuesOf, type Figure, type Span, type Stroke } from './lines.js';

/** The bit of each dot of a braille character, by column and row. */
const DOTS = [
  [0x01, 0x02, 0x04, 0x40],
  [0x08, 0x10, 0x20, 0x80],
] as const;
const BRAILLE = 0x2800;
const COLOURS = [34, 33, 32, 35, 36, 31];
const ROWS = 14;

/** A grid of characters, each of two dots by four. */
class Canvas {
  private readonly dots: Uint8Array;
  private readonly owners: Uint16Array;

  constructor(
    private readonly width: number,
    private readonly times: Span,
    private readonly values: Span,
  ) {
    this.dots = new Uint8Array(width * ROWS);
    this.owners = new Uint16Array(width * ROWS);
  }

  xOf(place: number): number {
    return Math.round(fractionOf(this.times, place) * (2 * this.width - 1));
  }

  yOf(value: number): number {
    return Math.round((1 - fractionOf(this.values, value)) * (4 * ROWS - 1));
  }

  draw(stroke: Stroke, owner: number): void {
    for (let at = 0; at < stroke.length; at += 2) {
      const [fromX, fromY, toX, toY] = [Math.max(0, at - 2), at].flatMap((each) => [
        this.xOf(stroke[each] as number),
        this.yOf(stroke[each + 1] as number),
      ]) as [number, number, number, number];
      const steps = Math.max(Math.abs(toX - fromX), Math.abs(toY - fromY), 1);
      for (let step = 0; step <= steps; step++) {
        const [x, y] = [
          Math.round(fromX + ((toX - fromX) * step) / steps),
          Math.round(fromY + ((toY - fromY) * step) / steps),
        ];
        const cell = (y >> 2) * this.width + (x >> 1);
        this.dots[cell] = (this.dots[cell] ?? 0) | (DOTS[x & 1]?.[y & 3] ?? 0);
        this.owners[cell] = owner;
      }
    }
  }

  row(row: number, paint: (owner: number, text: string) => string): string {
    const cells = Array.from(this.dots.subarray(row * this.width, (row + 1) * this.width), (dots, at) =>
      dots === 0 ? ' ' : paint(this.owners[row * this.width + at] ?? 0, String.fromCharCode(BRAILLE + dots)),
    );
    return cells.join('').trimEnd();
  }
}

// The operands are halved, so that the distance between two very large floats does not overflow.
const fractionOf = ({ from, to }: Span, value: number): number => (value / 2 - from / 2) / (to / 2 - from / 2);

/** Stops a name from sending escape sequences to the terminal. */
const escapeControlCharacters = (text: string): string => text.replace(/\p{Cc}/gu, '\uFFFD');

/** A name may be a long expression. */
const fitted = (text: string, width: number): string => (text.length > width ? `${text.slice(0, width - 3)}...` : text);

/** A figure as lines of text, `width` characters wide. */
export function drawInTerminal(figure: Figure, width: number, isColoured: boolean): string {
  const paint = (owner: number, text: string): string =>
    isColoured ? `\x1b[${COLOURS[owner % COLOURS.length]}m${text}\x1b[0m` : text;
  const drawn = figure.lines.map((line) => outline(line, figure.span, 2 * width));
  if (drawn.every((strokes) => strokes.length === 0))
    return `${escapeControlCharacters(figure.title)}\nThere are no values to draw.\n`;

  const values = valuesOf(drawn.flat());
  const marks = numberTicks(values, 6);
  const margin = Math.max(0, ...marks.map(({ label }) => label.length));
  const inner = Math.max(20, width - margin - 2);
  const canvas = new Canvas(inner, figure.span, values);
  drawn.forEach((strokes, owner) => {
    for (const stroke of strokes) canvas.draw(stroke, owner);
  });
  const rows = Array.from({ length: ROWS }, (_, row) => {
    const label = marks.find(({ place }) => canvas.yOf(place) >> 2 === row)?.label;
    return `${(label ?? '').padStart(margin)} ${label ? '┤' : '│'}${canvas.row(row, paint)}`;
  });

  const rule = Array.from({ length: inner }, () => '─');
  let labels = '';
  for (const { place, label } of timeTicks(figure, figure.span, inner / 12)) {
    const column = canvas.xOf(place) >> 1;
    const start = Math.min(Math.max(0, margin + 2 + column - (label.length >> 1)), margin + 2 + inner - label.length);
    if (labels !== '' && start <= labels.length) continue;
    rule[column] = '┬';
    labels = labels.padEnd(start) + label;
  }
  const legend = figure.lines.map(
    ({ name, units }, owner) =>
      `${paint(owner, '──')} ${escapeControlCharacters(fitted(name, inner - 3) + (units && ` (${units})`))}`,
  );
  const indent = ' '.repeat(margin + 1);
  const entries = [...legend, axisTitle(figure, figure.span)].filter(Boolean);
  const isNarrow = stripVTControlCharacters(entries.join('   ')).length > inner;
  const footer = entries.join(isNarrow ? `\n${indent} ` : '   ');
  return `${[escapeControlCharacters(figure.title), ...rows, `${indent}└${rule.join('')}`, labels, `${indent} ${footer}`].join('\n')}\n`;
}
