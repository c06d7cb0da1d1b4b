/** What UNIT and VOL mean in this system. Other sites' names lead to the work volumes. */
import { isDiskType } from '../../../devices/disk/geometry.ts';
import type { DataContext } from '../context.ts';
import type { Volume } from '../volume/volume.ts';
import { AllocationCode, AllocationError } from './allocation-error.ts';

const DISK_GROUPS = new Set(['SYSDA', 'SYSALLDA', 'SYSSQ', 'DISK', 'DASD', 'VIO']);
const TAPE_UNITS = /^(TAPE.*|.TAPE|CART.*|SYS348XR|SYS3480R|(2400|34[0-9]0|3590)(X|-\w+)?)$/;
const DEVICE_NUMBER = /^(?:\/([0-9A-F]{3,4})|([0-9A-F]{3}))$/;
/** Readers, punches and printers belong to JES. */
const UNIT_RECORD_TYPES = /^(1403|1442|2501|2540.*|3203|3211|3505|3525|3800)$/;

export type Unit =
  | { kind: 'tape' }
  | {
      kind: 'disk';
      /** The volumes that a request with no serial may use, best first. */
      candidates(): Volume[];
      /** This system has no such unit. */
      foreign: boolean;
    };

export function findUnit(data: DataContext, name: string | undefined): Unit {
  const work = (): Volume[] => data.dataSets.workVolumes();
  if (name === undefined || DISK_GROUPS.has(name)) {
    return { kind: 'disk', candidates: work, foreign: false };
  }
  if (TAPE_UNITS.test(name)) return { kind: 'tape' };
  if (UNIT_RECORD_TYPES.test(name)) {
    const text = `UNIT=${name} is a reader, punch or printer: use DD * or SYSOUT.`;
    throw new AllocationError(AllocationCode.unitNotAvailable, text);
  }

  const [, long, short] = DEVICE_NUMBER.exec(name) ?? [];
  const deviceNumber = parseInt(long ?? short, 16);
  if (data.tapes.hasDrive(deviceNumber)) return { kind: 'tape' };
  const volume = data.volumeAt(deviceNumber);
  if (volume) return { kind: 'disk', candidates: () => [volume], foreign: false };

  const type = name.replace(/-\w+$/, '');
  const ofType = isDiskType(type) ? work().filter(({ geometry }) => geometry.type === type) : [];
  const isKnown = ofType.length > 0;
  return { kind: 'disk', candidates: isKnown ? () => ofType : work, foreign: !isKnown };
}
