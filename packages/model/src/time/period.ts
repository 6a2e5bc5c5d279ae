/** Times from `start` up to, but not including, `end`. */
export interface Period {
  readonly start: number;
  readonly end: number;
}
