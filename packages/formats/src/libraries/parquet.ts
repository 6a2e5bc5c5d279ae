// hyparquet's main functions are asynchronous, so the reader uses the synchronous ones beneath them.
export { parquetMetadata, parquetSchema } from 'hyparquet';
export { parquetHeader, readColumn } from 'hyparquet/src/column.js';
export { decompressPage } from 'hyparquet/src/datapage.js';
export { DEFAULT_PARSERS } from 'hyparquet/src/convert.js';
export { compressors } from 'hyparquet-compressors';
export { ByteWriter, ParquetWriter } from 'hyparquet-writer';
