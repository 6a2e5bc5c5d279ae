// Values as tables for people.

export {
  brief,
  isTabular,
  localTime,
  sharedZone,
  showText,
  tableGroups,
  tenorsOf,
  type Named,
} from '../printing/show.js';
