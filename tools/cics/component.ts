/** What CICS plugs into the system: the SVC of its commands, and an orderly end at shutdown. */
import { PRIVATE_SVC, type Component } from '../../os/services/system.ts';
import { execute } from './commands/exec-interface.ts';
import { regionsOf } from './region/region.ts';

export function cicsSupport(): Component {
  return {
    name: 'CICS',
    install(system): void {
      system.addSvc({ number: PRIVATE_SVC.cics, name: 'CICS', run: execute });
    },
    *stop({ system }) {
      const regions = regionsOf(system);
      for (const region of regions.values()) {
        region.stop();
        yield* region.ended.until(() => !regions.has(region.applid));
      }
    },
  };
}
