import { parentPort, type MessagePort } from 'node:worker_threads';
import { watchMemory } from '@odsl/model';
import { isHeapNearlyFull } from '../host/memory.js';
import { Channel } from '../live/channel.js';
import { LiveServer } from '../live/server.js';
import { bundleEntry } from './bundle-entry.js';

// The thread of `odsl live` that runs scripts and reads data.

export interface LiveJob {
  readonly command: 'live';
  readonly signals: Int32Array;
}

export const serveLive = bundleEntry(({ signals }: LiveJob) => {
  watchMemory(isHeapNearlyFull);
  return new LiveServer(new Channel(parentPort as MessagePort, signals)).serve();
});
