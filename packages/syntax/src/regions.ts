import type { Span } from './problems.js';

/** The text between `//#region NAME` and its `//#endregion`. */
export interface Region {
  /** Empty if the region has no name. */
  readonly name: string;
  readonly span: Span;
}

/** Regions may nest. One that is never ended runs to the end of the text. */
export function findRegions(text: string, comments: readonly Span[]): Region[] {
  const regions: { name: string; span: Span }[] = [];
  const open: typeof regions = [];
  for (const { start, end } of comments) {
    const [, ends, name] = /^\/\/\s*#(end)?region\b(.*)/.exec(text.slice(start, end)) ?? [];
    if (name === undefined) continue;
    if (ends) {
      const region = open.pop();
      if (region) region.span = { start: region.span.start, end };
    } else {
      const region = { name: name.trim(), span: { start, end: text.length } };
      regions.push(region);
      open.push(region);
    }
  }
  return regions;
}
