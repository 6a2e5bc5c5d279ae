export { describeValue, shortened, summaryOf, titleOf } from './descriptions/describe.js';
export { membersOf, shortTables } from './descriptions/printed.js';
export { instantText, nanosText, spanText } from './descriptions/times.js';
export { TableView } from './table-view.js';
export { comparisonOf } from './tables/comparison.js';
export { textColumn, timeColumn, type DataTable } from './tables/table.js';
export { dependsOnStore, tablesOf, withMembers } from './tables/tables-of.js';
