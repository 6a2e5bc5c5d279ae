import { figureOf } from '@odsl/chart';
import { comparisonOf, tablesOf, titleOf, withMembers, type DataTable } from '@odsl/explorer';
import type {
  ChartPage,
  DataSource,
  ImportPreview,
  LiveRequests,
  Located,
  StoredItem,
  TableInfo,
} from '@odsl/explorer/protocol';
import { parseStrictJson } from '@odsl/formats';
import { createContext, type Context } from '@odsl/runtime';
import { chartOf, isPlottable, tracesOf } from '@odsl/runtime/charts';
import { remove, WHY_NOT_KEPT } from '@odsl/runtime/data';
import { tableGroups, type Named } from '@odsl/runtime/tables';
import { ListValue } from '@odsl/runtime/values';
import { storeAt, type Service } from '@odsl/store';
import { restoreAndReport } from '../commands/restore.js';
import { UsageError } from '../exit.js';
import { locationOf, postgres } from '../host/stores.js';
import { terminalHost } from '../host/terminal-host.js';
import { chartPage } from '../output/charts.js';
import { changesTo, historyTable } from './history.js';
import { importFields } from './import-messages.js';
import { excerptOf, importLine, previewImport, storeImport } from './importing.js';
import { PartFinder } from './parts.js';
import type { ScriptSession } from './script-session.js';
import { keyOfItem, listCurves, listItems, readItem, readRevision, revisionsOf, storeStamp } from './stored-items.js';
import { exportView, Viewers } from './viewers.js';

/** What `odsl live` does for each request. One process serves one script, or else the store view or an import. */
export function liveRequests(session: ScriptSession): LiveRequests {
  const [parts, viewers] = [new PartFinder(), new Viewers()];
  const store = storeAt(locationOf(undefined), { postgres });
  const contextIn = (environment?: string): Context =>
    createContext(
      terminalHost(undefined, () => store),
      environment,
    );
  const contextOf = ({ environment }: Pick<StoredItem, 'environment'>): Context => contextIn(environment);
  let previewed: readonly Named[] = [];

  /** The values of a source, and the context in which they are shown. */
  function read(source: DataSource, isForChart = false): [readonly Named[], Context] {
    switch (source.kind) {
      case 'variables':
        return [source.paths.map((path) => session.variable(path)), session.context];
      case 'printed':
        return [session.printedValues(source.id), session.context];
      case 'stored': {
        const values = source.items.flatMap((item) => {
          const all = readItem(item, contextOf(item));
          const suffix = source.items.some((each) => each.environment !== item.environment)
            ? ` in ${item.environment}`
            : '';
          const isLatestOnly = isForChart && item.service === 'data';
          return all.slice(isLatestOnly ? -1 : 0).map(({ name, value }) => ({ name: name + suffix, value }));
        });
        return [values, contextIn(source.items[0]?.environment)];
      }
      case 'json': {
        const context = contextIn();
        const list = context.wire.read(parseStrictJson(source.json, 'The table'), 'The table') as ListValue;
        return [list.map((value, at) => ({ name: source.names[at] ?? '', value })), context];
      }
      case 'import':
        return [previewed, contextIn()];
      default:
        return [[], contextOf(source.item)];
    }
  }

  function tablesFor(source: DataSource, values: readonly Named[], context: Context): DataTable[] {
    if (source.kind === 'history') return [historyTable(source.item, context)];
    if (source.kind !== 'comparison') return tablesOf(values, context);
    const [before, after] = source.revisions.map((each) => readRevision(source.item, each, context)) as [Named, Named];
    return comparisonOf(`${source.item.id}, from ${before.name} to ${after.name}`, before, after, context);
  }

  return {
    locate({ script, part }): Located {
      const { hasErrors, firstLine, lastLines, next } = parts.find(script, part);
      return { hasErrors, firstLine, lastLines, next };
    },
    run: ({ script, part }) => session.run(parts.find(script, part), part.kind === 'file'),
    members: ({ path }) => session.members(path),

    openViewer({ viewer, source }): TableInfo[] | null {
      try {
        const [values, context] = read(source);
        return viewers.open(viewer, values, context.settings.rounding, () => tablesFor(source, values, context));
      } catch (error) {
        viewers.close(viewer);
        throw error;
      }
    },
    closeViewer: ({ viewer }) => (viewers.close(viewer), null),
    arrange: (given) => viewers.view(given).arrange(given),
    page: (given) => viewers.view(given).page(given.first, given.count),
    copy: (given) => viewers.view(given).copy(given.first, given.count, given.decimalMark),
    exportTable: (given) => (exportView(viewers.view(given), given.path), null),
    chart({ source }): ChartPage {
      const [values, context] = read(source, true);
      const drawn = tableGroups(withMembers(values))
        .flat()
        .filter(({ value }) => isPlottable(value));
      if (drawn.length === 0)
        throw new UsageError('There is nothing to plot', 'A chart draws series, curves, schedules and lenses.');
      const title = titleOf(values);
      const chart = chartOf(
        drawn.flatMap(({ name, value }) => tracesOf(value, name, context)),
        title,
      );
      return { title, html: chartPage([figureOf(chart)]) };
    },

    storeStamp: () => storeStamp(store),
    list: () => listItems(contextIn()),
    curves: (set) => listCurves(set, contextOf(set)),
    revisions: (item) => revisionsOf(item, contextOf(item)),
    changes: (item) => changesTo(item, contextOf(item)),
    restore(item): string[] {
      const { done, warnings } = restoreAndReport(
        item.id,
        { asOf: item.asOf, service: item.service as Service },
        contextOf(item),
      );
      return [...done, ...warnings, ...(warnings.length > 0 ? [WHY_NOT_KEPT] : [])];
    },
    remove: (item) => (
      remove({ key: keyOfItem(item), selector: 'all' }, 'Deleted in the editor', contextOf(item)),
      null
    ),

    startImport: ({ path }) => ({ fields: importFields(), excerpt: excerptOf(path) }),
    previewImport(choices): ImportPreview {
      const { preview, values } = previewImport(choices, contextIn());
      previewed = values;
      return preview;
    },
    storeImport: (choices) => storeImport(choices, contextIn()),
    importLine,
  };
}
