import { element } from '@odsl/chart/browser';
import { errorNotice, extension, oneAtATime } from './extension.js';
import { Grid } from './grid.js';

/** The tables of one source, side by side. */
export class Viewer {
  readonly root = element('div', 'viewer', element('p', 'faint', 'Waiting for the data…'));
  private grids: readonly Grid[] = [];

  /** Opens the source, or opens it again after it has changed. */
  readonly load = oneAtATime(async () => {
    try {
      const tables = await extension.call('open', null);
      if (!tables) return;
      this.grids = tables.map((info, at) => new Grid(at, info, this.grids[at]));
      this.root.replaceChildren(...this.grids.map(({ root }) => root));
    } catch (error) {
      this.root.replaceChildren(errorNotice(error));
    }
  });
}
