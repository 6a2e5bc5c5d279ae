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

/** The value of a variable of the style sheet, which follows the editor's theme. */
export const themed = (name: string): string => getComputedStyle(document.body).getPropertyValue(name).trim();

const COLOURS = 6;

export const colourVariable = (line: number): string => `--line-${line % COLOURS}`;
