// VS Code reads links in its messages and icons in its lists. Names from a file or the store must stay text there.

export const withoutLinks = (text: string): string => text.replaceAll('](', ']\u200b(');

export const withoutIcons = (text: string): string => text.replaceAll('$(', '$\u200b(');

export const counted = (count: number, noun: string): string =>
  `${count.toLocaleString('en')} ${noun}${count === 1 ? '' : 's'}`;

/** A name that every system takes for a file. */
export const fileNameOf = (title: string): string =>
  title
    .replace(/[^\p{L}\d.-]+/gu, '_')
    .replace(/^[_.]+|_+$/g, '')
    .slice(0, 80) || 'data';
