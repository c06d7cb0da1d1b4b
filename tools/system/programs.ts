import type { HostProgram } from '../../os/services/host-program.ts';
import { IEWL } from '../utilities/linkage-editor/iewl.ts';

/** The programs that are written in TypeScript. Sysgen gives each a load module in SYS1.LINKLIB. */
export const HOST_PROGRAMS: readonly HostProgram[] = [IEWL];
