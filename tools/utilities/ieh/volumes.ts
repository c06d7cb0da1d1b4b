/** What the IEH utilities share: they name volumes on their statements, and go on after an error. */
import type { Value } from '../../../jes/jcl/syntax/operands.ts';
import type { DiskDataSet } from '../../../os/data/disk/disk-data-set.ts';
import type { Volume } from '../../../os/data/volume/volume.ts';
import type { Service } from '../../../os/services/service.ts';
import {
  StatementError,
  type ControlStatement,
  type Operands,
} from '../common/control-statements.ts';
import { failure, type Utility } from '../common/utility.ts';

export const STATEMENT_FAILED = 8;

/** VOL=device=serial or VOL=device=(serial,...). For a tape, a file number follows each serial. */
export function volumeList({ source }: Value): { deviceType: string; items: string[] } {
  const [, deviceType, list] = /^([^=]+)=\(?([^()]+)\)?$/.exec(source) ?? [];
  if (list === undefined) {
    throw new StatementError('Code VOL=device=serial, such as VOL=3390=WORK01.');
  }
  return { deviceType, items: list.split(',') };
}

export function volumesOf({ dataSets }: Utility, operands: Operands): Volume[] {
  return volumeList(operands.required('VOL')).items.map((volser) => dataSets.requireVolume(volser));
}

export function dataSetOn(volume: Volume, name: string): DiskDataSet {
  const dataSet = volume.find(name);
  if (dataSet) return dataSet;
  throw failure(`${name} is not on volume ${volume.volser}.`);
}

/** Returns the return code. */
export function* performEach(
  utility: Utility,
  actions: Record<string, (statement: ControlStatement) => void>,
): Service<number> {
  const operations = Object.keys(actions);
  function* perform(statement: ControlStatement): Service<true> {
    actions[statement.oneOf(operations)](statement);
    return true;
  }
  let code = 0;
  for (const statement of yield* utility.statements(operations)) {
    if (!(yield* utility.attempt(perform(statement)))) code = STATEMENT_FAILED;
    utility.print('');
    yield* utility.listing.flush();
  }
  return code;
}
