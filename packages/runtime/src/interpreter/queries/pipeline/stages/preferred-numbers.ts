import { choose } from '@odsl/model';
import { expected } from '../arguments.js';

// The round numbers that `bucketAuto` can put its boundaries at. Each series is one decade, from 100 up to 1000.

/** ISO 3. */
const R80 = [
  100, 103, 106, 109, 112, 115, 118, 122, 125, 128, 132, 136, 140, 145, 150, 155, 160, 165, 170, 175, 180, 185, 190,
  195, 200, 206, 212, 218, 224, 230, 236, 243, 250, 258, 265, 272, 280, 290, 300, 307, 315, 325, 335, 345, 355, 365,
  375, 387, 400, 412, 425, 437, 450, 462, 475, 487, 500, 515, 530, 545, 560, 580, 600, 615, 630, 650, 670, 690, 710,
  730, 750, 775, 800, 825, 850, 875, 900, 925, 950, 975,
];

/** IEC 60063. Its E192 series follows a formula, except for one number (920). */
const E24 = [10, 11, 12, 13, 15, 16, 18, 20, 22, 24, 27, 30, 33, 36, 39, 43, 47, 51, 56, 62, 68, 75, 82, 91];
const e192 = (): number[] =>
  Array.from({ length: 192 }, (_, at) => (at === 185 ? 920 : Math.round(100 * 10 ** (at / 192))));

const NAMES = ['R5', 'R10', 'R20', 'R40', 'R80', 'E6', 'E12', 'E24', 'E48', 'E96', 'E192', '1-2-5', 'POWERSOF2'];

function decadeOf(name: string): readonly number[] {
  if (name === '1-2-5') return [100, 200, 500];
  const count = Number(name.slice(1));
  const finest = name.startsWith('R') ? R80 : count <= 24 ? E24.map((each) => each * 10) : e192();
  return finest.filter((_, at) => at % (finest.length / count) === 0);
}

/** The nearest numbers of a series that lie strictly below a value, and strictly above it. Zero stays zero. */
export function preferredNumbers(given: string): Record<'below' | 'above', (value: number) => number> {
  const name = choose(given, NAMES, 'a granularity');
  const around = (value: number): number[] => {
    if (value < 0 || value === Infinity) expected('finite numbers of 0 or more with a granularity', value);
    if (value === 0) return [];
    if (name === 'POWERSOF2') return [-2, -1, 0, 1, 2].map((step) => 2 ** (Math.floor(Math.log2(value)) + step));
    const power = Math.floor(Math.log10(value)) - 2;
    return [-1, 0, 1].flatMap((step) => decadeOf(name).map((each) => Number(`${each}e${power + step}`)));
  };
  return {
    below: (value) => around(value).findLast((each) => each < value) ?? 0,
    above: (value) => around(value).find((each) => each > value) ?? 0,
  };
}
