import { HOUR } from './civil.js';
import { formatWall } from './format.js';
import { notADate } from './iso.js';
import { Zone } from './zone.js';

// The abbreviations that the pattern letter `z` reads, in addition to zone names and offsets such as GMT+2.

/** Hours ahead of UTC. `Zone.abbreviationAt` writes only these, so they have their North American meanings. */
const FIXED: ReadonlyMap<string, number> = new Map(
  Object.entries({
    AST: -4,
    ADT: -3,
    EST: -5,
    EDT: -4,
    CST: -6,
    CDT: -5,
    MST: -7,
    MDT: -6,
    PST: -8,
    PDT: -7,
    AKST: -9,
    AKDT: -8,
    HST: -10,
    HDT: -9,
    HAST: -10,
    HADT: -9,
  }),
);

/** European abbreviations. The winter names, such as CET, are zones too, and files use them for local time all year. */
const EUROPEAN = /^([WCME]E)(S?)T$/;

/** The instant of a wall time under a zone abbreviation, or undefined if the abbreviation is not known. */
export function instantByAbbreviation(text: string, wall: number, abbreviation: string): number | undefined {
  const name = abbreviation.toUpperCase();
  const hours = FIXED.get(name);
  if (hours !== undefined) return wall - hours * HOUR;
  const [, region, summer] = EUROPEAN.exec(name) ?? [];
  if (region === undefined) return undefined;
  const zone = Zone.named(`${region}T`);
  const first = zone.toInstant(wall);
  if (!summer) return zone.instantsOf(wall).at(-1);
  if (wall - first === (['WE', 'CE', 'EE'].indexOf(region.replace('M', 'C')) + 1) * HOUR) return first;
  throw notADate(text, `${formatWall(wall, true)} is in winter time, which is ${region}T.`);
}
