import { Calendar } from '@odsl/model';
import { elementOf } from './join.js';
import type { Type } from './type.js';

/** Formats a type as an editor shows it, such as `TimeSeries<BUSINESS, EUR/MWH>`. */
export function spellType(type: Type, depth = 0): string {
  const { kind = 'Any', specimen, hasCalendar, properties, value } = type;
  if (specimen) {
    const { dataType, currency, units, zone } = specimen.attributes;
    const facts = [
      hasCalendar ? specimen.calendar.code : '',
      dataType === 'any' ? '' : dataType,
      [currency, units].filter(Boolean).join('/'),
      zone.name === 'UTC' ? '' : zone.name,
    ].filter(Boolean);
    return facts.length > 0 ? `${kind}<${facts.join(', ')}>` : kind;
  }
  if (type.declaration?.id !== undefined) return type.declaration.id;
  if (value instanceof Calendar) return `${kind}<${value.code}>`;
  const element = kind === 'List' && depth < 2 ? elementOf(type) : undefined;
  if (element?.kind) return `List<${spellType(element, depth + 1)}>`;
  if (!properties?.size || depth > 0) return kind;
  const shown = [...properties].slice(0, 8).map(([name, each]) => `${name}: ${spellType(each, depth + 1)}`);
  return `{${shown.join(', ')}${properties.size > 8 || !(type.isClosed || type.isComplete) ? ', ...' : ''}}`;
}
