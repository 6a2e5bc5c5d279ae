import { editor, element } from '@odsl/chart/browser';
import {
  Caller,
  messageOf,
  type ImportRequests,
  type OutputRequests,
  type PageNotice,
  type Response,
} from '../src/protocol/index.js';

/** Each page may ask only what its own set of requests has. */
export const extension = new Caller<ImportRequests & OutputRequests>((request) => editor?.postMessage(request));

export function onNotice(listener: (notice: PageNotice) => void): void {
  addEventListener('message', ({ data }: MessageEvent<PageNotice | Response>) => {
    if ('kind' in data) listener(data);
  });
}

addEventListener('message', ({ data }: MessageEvent<PageNotice | Response>) => {
  if ('id' in data) extension.receive(data);
});

export const errorNotice = (error: unknown): HTMLElement =>
  Object.assign(element('p', 'error notice', messageOf(error)), { role: 'alert' });

/** Makes a function that runs `work` once at a time. Calls that come meanwhile make it run once more afterwards. */
export function oneAtATime(work: () => Promise<void>): () => void {
  let [isBusy, isWanted] = [false, false];
  const start = (): void => {
    isWanted = isBusy;
    if (isBusy) return;
    isBusy = true;
    void work().finally(() => {
      isBusy = false;
      if (isWanted) start();
    });
  };
  return start;
}
