// Values as tables for people.

export { isTabular, localTime, sharedZone, showText, tableGroups, tenorsOf, type Named } from '../printing/show.js';
