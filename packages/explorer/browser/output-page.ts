import { button, element } from '@odsl/chart/browser';
import type { OutputEntry } from '../src/protocol/index.js';
import { extension, onNotice } from './extension.js';

function entryOf({ style, text, link }: OutputEntry): HTMLElement {
  const entry = element('span', style, text);
  if (link)
    entry.append(
      button('link', link.label, () => void extension.call('follow', { link: link.id })),
      '\n',
    );
  return entry;
}

/** What the runs have printed. It follows the end, unless the user has scrolled up. */
export function outputPage(): HTMLElement {
  const log = Object.assign(element('pre', 'output'), { role: 'log', tabIndex: 0, ariaLabel: 'Output' });
  onNotice((notice) => {
    if (notice.kind !== 'output') return;
    const isAtEnd = log.scrollTop + log.clientHeight >= log.scrollHeight - 30;
    if (notice.replaces) log.replaceChildren();
    log.append(...notice.entries.map(entryOf));
    if (isAtEnd || notice.replaces || notice.entries.some(({ style }) => style === 'heading'))
      log.scrollTop = log.scrollHeight;
  });
  void extension.call('replay', null);
  return log;
}
