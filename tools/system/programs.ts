import type { HostProgram } from '../../os/services/host-program.ts';
import { ASMA90 } from '../assembler/step/asma90.ts';
import { ASSIST } from '../assist/step.ts';
import { IDCAMS } from '../utilities/idcams/idcams.ts';
import { IEBGENER } from '../utilities/iebgener/iebgener.ts';
import { IEWL } from '../utilities/linkage-editor/iewl.ts';

/** The programs that are written in TypeScript. Sysgen gives each a load module in SYS1.LINKLIB. */
export const HOST_PROGRAMS: readonly HostProgram[] = [IDCAMS, IEBGENER, IEWL, ASSIST, ASMA90];
