/** Decimal digits with zeros before them, up to `width`. A longer number keeps all its digits. */
export function zeroPadded(value: number | bigint, width: number): string {
  return String(value).padStart(width, '0');
}
