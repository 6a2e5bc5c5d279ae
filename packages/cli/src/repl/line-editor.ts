import { createInterface } from 'node:readline/promises';
import type { Worker } from 'node:worker_threads';
import type { Completions } from '@odsl/runtime';
import { STDERR, STDOUT, write } from '../output/streams.js';
import { followHostedTerminal, isHostedTerminal } from '../output/terminal.js';
import { HISTORY_SIZE, readHistory, remember } from './history.js';
import type { Reply, Request } from './worker.js';

const PROMPTS = { entry: 'odsl> ', more: '  ... ' } as const;

/** Reads lines from the terminal, and hands each to the worker. Runs until the worker exits. */
export function runLineEditor(worker: Worker, flag: Int32Array): void {
  /** The requests that are still to be answered, oldest first. Pasted lines come faster than they run. */
  const waiting: ((reply: Reply) => void)[] = [];
  const ask = (request: Request): Promise<Reply> =>
    new Promise((resolve) => {
      waiting.push(resolve);
      worker.postMessage(request);
      Atomics.add(flag, 1, 1);
      Atomics.notify(flag, 1);
    });
  if (isHostedTerminal) followHostedTerminal();
  const editor = createInterface({
    ...(isHostedTerminal && { terminal: true }),
    input: process.stdin,
    output: process.stdout,
    prompt: PROMPTS.entry,
    history: readHistory(),
    historySize: HISTORY_SIZE,
    removeHistoryDuplicates: true,
    completer: async (line: string): Promise<[string[], string]> => {
      if (line.trim() === '') return [[`${line}    `], line];
      const { words, typed } = (await ask({ kind: 'complete', line })) as Completions;
      return [words, typed];
    },
  });
  let isOpen = true;

  const send = async (request: Request): Promise<void> => {
    const readiness = await ask(request);
    if (waiting.length > 0 || !isOpen || (readiness !== 'entry' && readiness !== 'more')) return;
    Atomics.store(flag, 0, 0);
    editor.setPrompt(PROMPTS[readiness]);
    editor.prompt(true);
  };

  worker.on('message', (reply: Reply) => waiting.shift()?.(reply));
  worker.on('exit', () => {
    isOpen = false;
    editor.close();
    if (isHostedTerminal) process.stdin.destroy();
  });
  editor.on('line', (line) => {
    remember(line);
    void send({ kind: 'line', line });
  });
  editor.on('close', () => {
    if (isOpen) write(STDOUT, '\n');
    isOpen = false;
    void send({ kind: 'end' });
  });
  editor.on('SIGINT', () => {
    if (waiting.length === 0) {
      if (editor.line === '' && editor.getPrompt() === PROMPTS.entry)
        write(STDERR, '\nTo leave, type exit or press Ctrl-D.');
      write(STDOUT, '\n');
      editor.setPrompt('');
      editor.write(null, { ctrl: true, name: 'e' });
      editor.write(null, { ctrl: true, name: 'u' });
    } else if (Atomics.exchange(flag, 0, 1) === 0) {
      Atomics.notify(flag, 0);
    } else {
      // This is the second Ctrl-C: the statement is in one long step and has not noticed the first.
      editor.close();
      process.kill(process.pid, 'SIGINT');
    }
    void send({ kind: 'cancel' });
  });
  editor.prompt();
}
