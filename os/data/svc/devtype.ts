/** DEVTYPE: what kind of device a DD statement has. */
import { trimmedFromEbcdic } from '../../../cpu/encoding/ebcdic.ts';
import { UCB } from '../../blocks/io/ucb.ts';
import type { SvcRoutine } from '../../services/system.ts';
import type { Task } from '../../services/task.ts';
import type { Dd } from '../allocation/dd.ts';
import { findDd } from '../allocation/job-allocation.ts';
import { MAX_BLOCK_SIZE } from '../attributes.ts';
import { dataOf } from '../context.ts';
import { CAPACITY_CONSTANTS } from '../volume/device-types.ts';
import { signedAddress } from './directory.ts';
import { DVA } from '../../blocks/data/dva.ts';

const NO_DD_STATEMENT = 4;
const SUBSYSTEM_TYPES = { terminal: 0x0101, sysin: 0x0102, sysout: 0x0102 };
const AreaLength = { basic: 8, withTable: 20, withSectors: 24 } as const;

function describe({ system }: Task, { request, deviceNumber }: Dd): Uint8Array {
  const bytes = new Uint8Array(DVA.length);
  const area = DVA.at(bytes);
  if (request.kind === 'dummy') return bytes;
  area.DVAMAXRC = MAX_BLOCK_SIZE;
  if (request.kind === 'subsystem') area.DVAUCBTY = SUBSYSTEM_TYPES[request.dataSet.kind];
  if (deviceNumber === undefined) return bytes;
  area.DVAUCBTY = UCB.at(system.commonStorage, system.ucbOf(deviceNumber)).UCBTYP;

  const volume = dataOf(system).volumeAt(deviceNumber);
  if (!volume) return bytes;
  const { geometry } = volume;
  const constants = CAPACITY_CONSTANTS[geometry.type];
  area.DVAMAXRC = Math.min(MAX_BLOCK_SIZE, geometry.largestRecord);
  area.DVACYL = volume.disk.cylinders;
  area.DVATRK = geometry.heads;
  area.DVATRKLN = geometry.trackSpace;
  area.DVAOVHD = constants.keyedOverhead;
  area.DVAOVNK = constants.keyOverhead;
  area.DVAFLAGS = constants.flags;
  area.DVATOL = constants.tolerance;
  area.DVASECT = geometry.sectors;
  area.DVASECTD = geometry.sectors;
  return bytes;
}

export const DEVTYPE_SVC: SvcRoutine = {
  number: 24,
  name: 'DEVTYPE',
  run(task) {
    const name = signedAddress(task, 1);
    const area = signedAddress(task, 0);
    const dd = findDd(task, trimmedFromEbcdic(task.storage.read(name.address, 8)))?.[0];
    const tableLength = name.isNegative ? AreaLength.withSectors : AreaLength.withTable;
    const length = area.isNegative ? tableLength : AreaLength.basic;
    if (dd) task.storage.write(area.address, describe(task, dd).subarray(0, length));
    task.registers.set(15, dd ? 0 : NO_DD_STATEMENT);
  },
};
