// Saved data without a script: reading, searching, changing, importing and exporting it.

export { DefinitionError } from '../declarations/derivation.js';
export type { Content } from '../declarations/host.js';
export { EXPORT_FORMATS, exportContent, formatOfPath, writeAsCsv, type ExportFormat } from '../exporting/export.js';
export { withUniqueNames, type ExportItem } from '../exporting/table.js';
export { readImport, saveImport } from '../importing/import-file.js';
export type { Imported } from '../importing/imported.js';
export { importTarget } from '../importing/request.js';
export { profileOf, projected, valuesOf } from '../interpreter/queries/find.js';
export { selectRecords, type Query } from '../interpreter/queries/records.js';
export { isOfType } from '../interpreter/queries/sources.js';
export { membersOfObject, readById } from '../persistence/by-id.js';
export { convertIfAsked } from '../persistence/conversion/convert.js';
export { dataTypeName } from '../persistence/data-fields.js';
export { checkedName, keyOf, locate, lockNames, readStore, versionsOf } from '../persistence/items.js';
export { readDocument } from '../persistence/collections.js';
export { curveId, curveSetOf } from '../persistence/curves.js';
export { lensOf } from '../persistence/lenses/names.js';
export { storedValue } from '../persistence/stored-values.js';
export { detailsOf, listStore, mapStore, type Listed } from '../persistence/listing.js';
export { remove, tag, type Subject } from '../persistence/manage.js';
export { buildSeries, readData, readObject } from '../persistence/read.js';
export { save } from '../persistence/save.js';
export { dataKindOf } from '../persistence/data-save.js';
export { WireReader } from '../wire/from-wire.js';
export { toWire, writeWire, type Wire } from '../wire/to-wire.js';
export { changesOf, restore, WHY_NOT_KEPT } from '../persistence/restoring.js';
