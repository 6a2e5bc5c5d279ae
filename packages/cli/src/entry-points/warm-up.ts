import { Interpreter } from '@odsl/runtime';
import { IN_MEMORY, storeAt } from '@odsl/store';
import { parseScript } from '../host/scripts.js';
import { terminalHost } from '../host/terminal-host.js';

const TYPICAL_SCRIPT = `set precision 2
prices = TimeSeries("2024-03-25", "#HENG", [68.4, 67.1, 68.9, 69.75, 65.2])
prices.currency = "GBP"
prices.add("2024-04-04", 63.8)
print prices.values
function describe(series)
    return format(series.start, "MMMM") + ": " + mean(series * 2)
end
for month in scale(prices, "MONTHLY", "averaged")
    if month.value > 0
        print describe(prices) + prices["2024-03-25"]
    end
next`;

/**
 * Runs a typical script without side effects, to fill the code cache. V8 compiles a function when it first runs, and
 * caches only what it has compiled.
 */
export function warmUp(): void {
  const { source, tree } = parseScript({ name: 'warm-up', text: TYPICAL_SCRIPT });
  const host = terminalHost(0, () => storeAt(IN_MEMORY));
  new Interpreter({ ...host, write: (): void => undefined }).run(source, tree);
}
