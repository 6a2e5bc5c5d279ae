/** Strings among the children become text, never markup. */
export function element<Tag extends keyof HTMLElementTagNameMap>(
  tag: Tag,
  className: string,
  ...children: (Node | string)[]
): HTMLElementTagNameMap[Tag] {
  const made = document.createElement(tag);
  made.className = className;
  made.append(...children);
  return made;
}

export function button(className: string, label: string, onClick: () => void): HTMLButtonElement {
  const made = element('button', className, label);
  made.type = 'button';
  made.addEventListener('click', onClick);
  return made;
}

/** The editor says that its theme has changed by changing the page's attributes. */
export function onThemeChange(repaint: () => void, signal: AbortSignal): void {
  const observer = new MutationObserver(repaint);
  observer.observe(document.body, { attributes: true });
  signal.addEventListener('abort', () => {
    observer.disconnect();
  });
  matchMedia('(prefers-color-scheme: dark)').addEventListener('change', repaint, { signal });
}

export const canvasFont = (size = 12, weight = ''): string =>
  `${weight} ${size}px ${getComputedStyle(document.body).fontFamily}`.trim();

/** The value of a variable of the style sheet, which follows the editor's theme. */
export const themed = (name: string): string => getComputedStyle(document.body).getPropertyValue(name).trim();

const COLOURS = 6;

export const colourVariable = (line: number): string => `--line-${line % COLOURS}`;
