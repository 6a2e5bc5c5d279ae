import { timeText, valueText, zoneOf } from '../src/axes.js';
import { positionAt, type Figure } from '../src/lines.js';
import { button, colourVariable, element } from './elements.js';

/** An entry for each line. It shows the point under the cursor, and a click hides or shows the line. */
export class Legend {
  readonly root = element('div', 'legend');
  private readonly readouts: HTMLElement[];

  constructor(
    private readonly figure: Figure,
    onToggle: (line: number) => void,
  ) {
    this.readouts = figure.lines.map(({ name, units }, index) => {
      const [swatch, readout] = [element('span', 'swatch'), element('span', 'readout')];
      swatch.style.background = `var(${colourVariable(index)})`;
      const entry = button('entry', '', () => {
        onToggle(index);
      });
      entry.title = 'Hide or show this line';
      entry.append(swatch, element('span', 'name', name), element('span', 'faint', units), readout);
      this.root.append(entry);
      return readout;
    });
  }

  markHidden(hidden: readonly number[]): void {
    for (const [index, entry] of [...this.root.children].entries())
      entry.setAttribute('aria-pressed', String(!hidden.includes(index)));
  }

  read(place: number | undefined): void {
    const { figure } = this;
    figure.lines.forEach((line, index) => {
      const [at, readout] = [place === undefined ? -1 : positionAt(line, place), this.readouts[index] as HTMLElement];
      readout.replaceChildren();
      if (at < 0) return;
      // A local time has its offset, and a time in UTC has none.
      const time = timeText(figure, line, at) + (zoneOf(figure, line) === 'UTC' ? ' UTC' : '');
      readout.append(element('span', 'faint', time), ' ', element('b', '', valueText(line.values[at] ?? NaN)));
    });
  }
}
