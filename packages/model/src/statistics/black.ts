import { normalCdf } from './normal.js';

/** Black's 1976 price of an option on a future, not discounted. `side` is 1 for a call and -1 for a put. */
export function blackPrice(side: 1 | -1, future: number, strike: number, volatility: number, years: number): number {
  const spread = volatility * Math.sqrt(years);
  if (spread === 0 || future === 0 || strike === 0) return Math.max(side * (future - strike), 0);
  const upper = Math.log(future / strike) / spread + spread / 2;
  return side * (future * normalCdf(side * upper) - strike * normalCdf(side * (upper - spread)));
}
