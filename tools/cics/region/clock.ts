/** CICS's ways of counting time. Dates are local, and read with the getUTC methods. */

export const MILLISECONDS_PER_DAY = 86_400_000;
/** ABSTIME counts milliseconds from here. */
export const EPOCH = Date.UTC(1900, 0, 1);

export function dayOfYear(date: Date): number {
  return (
    Math.floor((date.getTime() - Date.UTC(date.getUTCFullYear(), 0, 1)) / MILLISECONDS_PER_DAY) + 1
  );
}
