import { merge, type Series } from '@odsl/model';
import type { Json } from '../engine.js';
import { cutBlock, joinBlocks } from './block.js';
import { bytesOf } from './block-table.js';
import { checkMerge, decodeHeader, encodeHeader, mergeAttributes, type CompileCheck } from './header.js';
import { onNewRules, settleCalendar, type Editions } from './new-rules.js';

// A series nested deeper than an object's own properties has no id, and is stored inside the object's document.

interface Inline {
  readonly header: Json;
  readonly times: string;
  readonly numbers: string;
  readonly extras: string;
}

const toText = (column: Float64Array): string => Buffer.from(bytesOf(column)).toString('base64');

const toColumn = (text: string): Float64Array => new Float64Array(Uint8Array.from(Buffer.from(text, 'base64')).buffer);

export function encodeSeries(given: Series, properties: Json): Json {
  const series = given.copy();
  const { calendar, attributes, axis, length } = series;
  if (attributes.precision.stored) series.round(attributes.precision.stored);
  const block = length === 0 ? undefined : cutBlock(series, 0, length);
  const extent = block && { first: block.firstTime, last: axis.timeAt(length - 1), count: length };
  const header = encodeHeader({ calendar, attributes, extent, properties });
  return {
    header,
    times: block ? toText(block.times) : '',
    numbers: block ? toText(block.numbers) : '',
    extras: block?.extras ?? '',
  };
}

export function decodeSeries(json: Json, compileCheck: CompileCheck): { series: Series; properties: Json } {
  const inline = json as unknown as Inline;
  const header = decodeHeader(inline.header, compileCheck);
  const { extent, properties } = header;
  const blocks = extent && [
    {
      firstTime: extent.first,
      size: extent.count,
      times: toColumn(inline.times),
      numbers: toColumn(inline.numbers),
      extras: inline.extras,
    },
  ];
  return { series: joinBlocks('a nested series', header, blocks ?? []), properties };
}

export function mergeInline(
  name: string,
  stored: Json,
  given: Json,
  mergeProperties: (stored: Json, given: Json) => Json,
  compileCheck: CompileCheck,
  editions: Editions,
): Json {
  const [before, incoming] = [decodeSeries(stored, compileCheck), decodeSeries(given, compileCheck)];
  const { checks } = before.series.attributes;
  const { series, takesCalendar } = settleCalendar(name, before.series.calendar, incoming.series, editions);
  checkMerge(name, decodeHeader((stored as unknown as Inline).header, compileCheck), series, takesCalendar);
  if (takesCalendar) before.series = onNewRules(name, before.series, series.calendar, 'stored');
  before.series.attributes = mergeAttributes(before.series.attributes, incoming.series.attributes);
  const after = merge(before.series, series, 'other');
  for (const check of after.attributes.checks.slice(checks.length)) after.addCheck(check);
  return encodeSeries(after, mergeProperties(before.properties, incoming.properties));
}
