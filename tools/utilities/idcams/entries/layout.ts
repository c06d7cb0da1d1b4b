/** How LISTCAT lays its fields out: a name and a value, with hyphens between them. */
import { hex } from '../../../../cpu/encoding/hex.ts';
import { zeroPadded } from '../../../../loader/text/digits.ts';
import type { CatalogVolume } from '../../../../os/data/catalog/entries.ts';
import { deviceCodeOf } from '../../../../os/data/volume/device-types.ts';

const FIELD_WIDTH = 24;
const GAP = ' '.repeat(5);

export function field(name: string, value: string | number | undefined): string {
  const text = String(value ?? '(NULL)');
  return name + text.padStart(FIELD_WIDTH - name.length, '-');
}

/** A heading, and under it a line for each row of fields. */
export function group(heading: string, rows: readonly (readonly string[])[]): string[] {
  if (rows.length === 0) return [GAP + field(heading, undefined)];
  return [GAP + heading, ...rows.map((row) => `${GAP}  ${row.join(GAP)}`)];
}

export function association(label: string, name: string): string[] {
  return [label.padEnd(9, '-') + name];
}

/** yyyy.ddd */
export function date(julian = 0): string {
  const digits = zeroPadded(julian, 7);
  return `${digits.slice(0, 4)}.${digits.slice(4)}`;
}

export function volumeRow({ volser, deviceType, fileSequence = 0 }: CatalogVolume): string[] {
  const code = `X'${hex(deviceCodeOf(deviceType))}'`;
  return [field('VOLSER', volser), field('DEVTYPE', code), field('FSEQN', fileSequence)];
}
