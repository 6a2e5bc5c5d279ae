import { formatDate, Moment, parseDate } from '@odsl/model';
import { operandAt, replacing, type Trap } from './trap.js';

/** Letters that are mistaken for others. `isSlip` is given a test for whether the pattern has any of some letters. */
const CONFUSIONS: readonly {
  written: string;
  meant: string;
  why: string;
  isSlip: (has: (letters: string) => boolean) => boolean;
}[] = [
  {
    written: 'm',
    meant: 'M',
    why: 'mm is the minute, and MM the month',
    isSlip: (has) => !has('HhKks') && has('yuYdD'),
  },
  {
    written: 'Y',
    meant: 'y',
    why: 'YYYY is the year of an ISO week, and yyyy that of the calendar',
    isSlip: (has) => !has('w'),
  },
  { written: 'y', meant: 'Y', why: 'an ISO week has its own year, YYYY', isSlip: (has) => has('w') && !has('YdD') },
  {
    written: 'D',
    meant: 'd',
    why: 'DD is the day of the year, and dd that of the month',
    isSlip: (has) => has('MLm') && !has('d'),
  },
  {
    written: 'h',
    meant: 'H',
    why: 'hh is a 12-hour clock, which needs a for AM or PM, and HH has 24 hours',
    isSlip: (has) => !has('a'),
  },
];
const MINUTES_AS_MONTH = /(?<=[HhKk]:)MM(?!M)/g;
const MONTH_AS_MINUTES = /(?<=[yYdD][-/.])mm(?=[-/.][yYdD])/g;

/** The pattern that was probably meant, with the reasons. Text in quotes is left alone. */
function mend(pattern: string): { meant: string; reasons: string[] } {
  const pieces = pattern.split("'");
  const reasons: string[] = [];
  const replace = (wrong: RegExp, right: string, why: string): void => {
    const before = pieces.join();
    pieces.forEach((piece, at) => (pieces[at] = at % 2 === 0 ? piece.replace(wrong, right) : piece));
    if (pieces.join() !== before && !reasons.includes(why)) reasons.push(why);
  };
  const has = (letters: string): boolean =>
    pieces.some((piece, at) => at % 2 === 0 && Array.from(letters).some((each) => piece.includes(each)));
  const monthOrMinute = CONFUSIONS[0]?.why ?? '';
  replace(MINUTES_AS_MONTH, 'mm', monthOrMinute);
  replace(MONTH_AS_MINUTES, 'MM', monthOrMinute);
  for (const { written, meant, why, isSlip } of CONFUSIONS)
    if (isSlip(has)) replace(new RegExp(written, 'g'), meant, why);
  return { meant: pieces.join("'"), reasons };
}

const MOST_REMEMBERED = 100;
const mended = new Map<string, ReturnType<typeof mend>>();

export const CONFUSED_PATTERN: Trap = {
  kind: {
    code: 8108,
    title: 'Warning: `format` is given a pattern whose letters are mixed up, which `Date` would refuse.',
    example: 'print format(Date("2024-01-04"), "yyyy-mm-dd")',
  },
  find([given, pattern], operation) {
    if (typeof pattern !== 'string') return undefined;
    if (mended.size > MOST_REMEMBERED) mended.clear();
    if (!mended.has(pattern)) mended.set(pattern, mend(pattern));
    const { meant, reasons } = mended.get(pattern) as ReturnType<typeof mend>;
    if (meant === pattern) return undefined;
    const date = typeof given === 'string' ? parseDate(given) : given;
    const [got, wanted] = date instanceof Moment ? [formatDate(date, pattern), formatDate(date, meant)] : [];
    if (got !== undefined && got === wanted) return undefined;
    const node = operandAt(operation, 1);
    const quoteMark = operation.textOf(node).charAt(0);
    return {
      message: `The pattern ${pattern} ${got === undefined ? 'mixes up its letters' : `prints ${got}, and not ${wanted}`}`,
      hint: `Write ${meant}: ${reasons.join('; ')}.`,
      node,
      fixes:
        node.$type === 'StringLiteral' ? [replacing(node, `Change to ${meant}`, quoteMark + meant + quoteMark)] : [],
    };
  },
};
