/** The assembler as a job step. */
import { fromEbcdic } from '../../../cpu/encoding/ebcdic.ts';
import { defineMessage } from '../../../loader/messages/catalogue.ts';
import { renderDiagnostic } from '../../../loader/messages/diagnostic.ts';
import { CARD_IMAGES } from '../../../os/data/attributes.ts';
import { hasDd, openInput } from '../../../os/data/host/input.ts';
import { openLibraries } from '../../../os/data/host/libraries.ts';
import { openOutput, writeText } from '../../../os/data/host/output.ts';
import type { HostProgram } from '../../../os/services/host-program.ts';
import type { Service } from '../../../os/services/service.ts';
import type { Task } from '../../../os/services/task.ts';
import type { Assembly, Library } from '../types.ts';
import { assembleAsService } from './service.ts';

const LISTING = { recfm: 'FBA', lrecl: 121 };
const TERMINAL = { recfm: 'VB', lrecl: 259 };
const WARNING = 4;
const NO_INPUT = 20;

const noInput = defineMessage({
  id: 'ASMA933U',
  text: () => 'UNABLE TO OPEN INPUT FILE: THE STEP HAS NO SYSIN DD STATEMENT',
  explanation: 'The assembler reads its source from SYSIN.',
  action:
    'Add the DD statement. Under a procedure it is C.SYSIN, or ASM.SYSIN for ASMFCLG and its kin.',
});

const noOutput = defineMessage<{ option: string; ddname: string }>({
  id: 'GBAS003W',
  text: ({ option, ddname }) =>
    `PARM ASKS FOR ${option}, BUT THE STEP HAS NO ${ddname} DD STATEMENT`,
  explanation: 'The object deck goes to SYSLIN or SYSGO with OBJECT, and to SYSPUNCH with DECK.',
  action: 'Add the DD statement, or remove the option.',
});

/** The members of SYSLIB, each read once. */
export function macroLibraryOf(task: Task): Library {
  const libraries = hasDd(task, 'SYSLIB') ? openLibraries(task, 'SYSLIB') : undefined;
  const members = new Map<string, string[] | undefined>();
  return (name) => {
    if (!members.has(name)) members.set(name, libraries?.readRecords(name)?.map(fromEbcdic));
    return members.get(name);
  };
}

/** Returns the severity of what went wrong. An option that is merely the default needs no DD statement. */
function* writeDecks(task: Task, { deck, settings }: Assembly, parm: string): Service<number> {
  const objectDd = hasDd(task, 'SYSGO') && !hasDd(task, 'SYSLIN') ? 'SYSGO' : 'SYSLIN';
  let severity = 0;
  for (const [option, ddname] of [
    ['OBJECT', objectDd],
    ['DECK', 'SYSPUNCH'],
  ] as const) {
    if (!settings[option]) continue;
    if (hasDd(task, ddname)) {
      const output = yield* openOutput(task, ddname, { defaults: CARD_IMAGES });
      yield* output.writeAll(deck);
      yield* output.close();
    } else if (parm.split(',').some((word) => word.length > 2 && option.startsWith(word))) {
      task.wto(noOutput.line({ option, ddname }));
      severity = WARNING;
    }
  }
  return severity;
}

function* report(task: Task, { listing, diagnostics, settings }: Assembly): Service {
  if (listing.length > 0) yield* writeText(task, 'SYSPRINT', listing, LISTING);
  if (settings.TERM && hasDd(task, 'SYSTERM')) {
    const lines = diagnostics.flatMap((each) => renderDiagnostic(each, each.card));
    yield* writeText(task, 'SYSTERM', lines, TERMINAL);
  } else if (listing.length === 0) {
    // With nowhere to print them, the reasons for a failure would be lost.
    for (const each of diagnostics.slice(0, 20)) task.wto(renderDiagnostic(each)[0]);
  }
}

export const ASMA90: HostProgram = {
  name: 'ASMA90',
  aliases: ['IEV90', 'IFOX00', 'IEUASM'],
  *run(task, { parm, calledAs }) {
    if (!hasDd(task, 'SYSIN')) {
      task.wto(noInput.line());
      return NO_INPUT;
    }
    const source = yield* (yield* openInput(task, 'SYSIN', { defaults: CARD_IMAGES })).readLines();
    const isOldAssembler = calledAs === 'IFOX00' || calledAs === 'IEUASM';
    const { job } = task.space;
    const assembly = yield* assembleAsService(source, {
      parm: isOldAssembler ? `COMPAT(XF),DECK,${parm}` : parm,
      library: macroLibraryOf(task),
      now: task.system.now(),
      listing: hasDd(task, 'SYSPRINT'),
      job: job && { jobName: job.jobName, stepName: job.procStepName ?? job.stepName ?? '' },
    });
    const severity = yield* writeDecks(task, assembly, parm);
    yield* report(task, assembly);
    return Math.max(assembly.returnCode, severity);
  },
};
