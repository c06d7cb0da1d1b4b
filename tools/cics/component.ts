/** What CICS plugs into the system: the SVC of its commands, and an orderly end at shutdown. */
import { PRIVATE_SVC, type Component } from '../../os/services/system.ts';
import { execute } from './commands/exec-interface.ts';
import { regionsOf } from './region/region.ts';

const POLL_SECONDS = 0.01;

export function cicsSupport(): Component {
  return {
    name: 'CICS',
    install(system): void {
      system.addSvc({ number: PRIVATE_SVC.cics, name: 'CICS', run: execute });
    },
    *stop(task) {
      for (const region of [...regionsOf(task.system).values()]) {
        region.stop();
        while (!region.regionTask.completion) yield* task.sleep(POLL_SECONDS);
      }
    },
  };
}
