import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { drawInTerminal, figureOf, pageOf, type Figure } from '@odsl/chart';
import type { Host } from '@odsl/runtime';
import type { Chart } from '@odsl/runtime/values';
import { UsageError } from '../exit.js';
import { HOME } from '../home.js';
import { checkWritable, writeAtomically } from './files.js';
import { isColoured } from './report.js';
import { STDERR, STDOUT, write } from './streams.js';
import { columnsOf } from './terminal.js';

const [DEFAULT_WIDTH, MOST_WIDTH] = [80, 160];

export function printChart(chart: Chart): void {
  const width = columnsOf(STDOUT) || DEFAULT_WIDTH;
  write(STDOUT, drawInTerminal(figureOf(chart), Math.min(width, MOST_WIDTH), isColoured(STDOUT)));
}

export function chartPage(figures: readonly Figure[]): string {
  const read = (name: string): string => readFileSync(join(HOME, name), 'utf8');
  return pageOf(figures, { script: read('chart.js'), style: read('chart.css') });
}

/** If `--plot` gave a path, the charts go to that page instead of the terminal, even if `work` then fails. */
export function withCharts(path: string | undefined, host: Host, work: (host: Host) => void): void {
  if (path === undefined) {
    work(host);
    return;
  }
  if (path !== '-' && !/\.html?$/i.test(path))
    throw new UsageError(`--plot writes a web page, which ${path} is not`, 'Give a name that ends in .html.');
  if (path !== '-') checkWritable(path);
  const figures: Figure[] = [];
  try {
    // The figure is copied, as the script may change a series after plotting it.
    work({ ...host, plot: (chart) => figures.push(structuredClone(figureOf(chart))) });
    if (figures.length === 0) write(STDERR, `Nothing was plotted, so ${path} was not written.\n`);
  } finally {
    if (figures.length > 0 && path === '-') write(STDOUT, chartPage(figures));
    else if (figures.length > 0) writeAtomically(path, chartPage(figures));
  }
}
