// Values as tables for people.

export { positionsIn } from '../exporting/series-table.js';
export {
  isData,
  isTabular,
  localTime,
  sharedZone,
  showText,
  tableGroups,
  tenorsOf,
  type Named,
} from '../printing/show.js';
