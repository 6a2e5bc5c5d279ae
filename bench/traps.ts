import { odsl, type Comparison } from './measure.js';

const ROUNDS = 300_000;

const JOBS = [
  {
    what: 'a loop that writes and reads 300,000 local hours',
    script: `ts = TimeSeries("HOURLY")
      ts.timezone = "Europe/Berlin"
      time = Date("2000-01-01T00:00Z")
      total = 0
      for i = 1 to ${ROUNDS}
        ts.add(time, i)
        total = total + ts[time].value
        time = time + 1h
      next
      print total`,
    prints: String((ROUNDS * (ROUNDS + 1)) / 2),
  },
  {
    what: 'arithmetic and `pct` on 5M points',
    script: `x = fill(TimeSeries("2000-01-01", "#PT1M", 1).add(Date("2000-01-01") + 4999999 * 1m, 1), "forward")
      x.units = "MWH"
      print sum(pct(x * x + x) + x)`,
    prints: '4999999',
  },
];

export const TRAPS: readonly Comparison[] = JOBS.map(({ what, script, prints }) => ({
  name: `Traps in ${what}, beside --no-warnings`,
  subject: { command: odsl(script), prints },
  peer: { command: odsl(script, '--no-warnings'), prints },
  target: 1.03,
  rounds: 31,
}));
