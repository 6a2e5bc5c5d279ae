import type { RunResult } from '@odsl/explorer/protocol';

// What a live run and a run in the debugger both say.

export function outcomeText(outcome: RunResult['outcome'], milliseconds: number): string {
  const time = milliseconds < 1000 ? `${Math.ceil(milliseconds)} ms` : `${(milliseconds / 1000).toFixed(1)} s`;
  return { finished: `Finished in ${time}.`, failed: `Failed after ${time}.`, stopped: `Stopped after ${time}.` }[
    outcome
  ];
}

/** Gives the titles of one run's charts, so that its second chart of a title does not replace its first. */
export function numberedTitles(): (title: string) => string {
  const counts = new Map<string, number>();
  return (title) => {
    const count = (counts.get(title) ?? 0) + 1;
    counts.set(title, count);
    return count > 1 ? `${title} (${count})` : title;
  };
}
