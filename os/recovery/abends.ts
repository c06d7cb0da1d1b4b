/** The abends of task termination, and those that the nucleus issues by number. */
import { Abend, type AbendCode, defineAbend } from '../services/abend.ts';

function withoutDump(code: number, entry: { explanation: string; action: string }): AbendCode {
  defineAbend(code, entry);
  return (reason, detail) => Abend.system(code, { reason, detail, dump: false });
}

export const S122 = defineAbend(0x122, {
  explanation: 'The operator cancelled the job and asked for a dump.',
  action: 'Read the dump in SYSUDUMP to see where the program was looping or waiting.',
});
export const S222 = withoutDump(0x222, {
  explanation: 'The job was cancelled, by the operator or by its owner.',
  action: 'Find out why it was cancelled, then submit it again.',
});
export const S322 = defineAbend(0x322, {
  explanation: 'The step used more CPU time than TIME allows.',
  action:
    'Look for a loop that never ends, near the place given. ' +
    'If the work is just long, raise TIME on the EXEC or JOB statement.',
});
export const S522 = defineAbend(0x522, {
  explanation: 'Every task of the step has been waiting for longer than JWT in SMFPRMxx allows.',
  action:
    'Look for an ECB that nobody posts, a reply that nobody gave, or a deadlock. TIME=NOLIMIT allows any wait.',
});
export const S622 = withoutDump(0x622, {
  explanation: 'The TSO session was ended: the terminal was lost, or TSO was stopped.',
  action: 'Log on again.',
});
export const SA22 = withoutDump(0xa22, {
  explanation:
    'The operator ended the address space with FORCE. Its recovery routines were not run.',
  action: 'Check the data sets that the job was writing, then submit it again.',
});
export const S13E = withoutDump(0x13e, {
  explanation: 'The task that attached this one issued DETACH before it had ended.',
  action: 'Give ATTACH an ECB, and wait for it before DETACH.',
});
export const S33E = withoutDump(0x33e, {
  explanation: 'The task that attached this one issued DETACH with STAE=YES before it had ended.',
  action: 'Give ATTACH an ECB, and wait for it before DETACH.',
});
export const SA03 = defineAbend(0xa03, {
  explanation: 'A task ended normally while it still had a subtask.',
  action: 'Wait for each subtask to end, and DETACH it, before returning.',
});
export const S0F1 = defineAbend(0x0f1, {
  explanation:
    'A service of the system failed through a fault in Greenbar itself. Only this task was ended.',
  action: 'Report it, with the job and this job log.',
});

/** A subtask goes down with its mother, whose own abend is the one to report. */
export class EndedWithMother extends Abend {}

export function endedWithMother(): Abend {
  return new EndedWithMother(S13E().code, { dump: false });
}

const CHECK_ECB =
  'Check the address of the ECB. It must be a fullword in storage that the program may change.';
const CHECK_IOB = 'Check the IOB, and that its DCB is open.';

const FROM_NUCLEUS: readonly (readonly [code: number, explanation: string, action: string])[] = [
  [
    0x047,
    'A program that is not authorized issued a restricted SVC, such as MODESET.',
    'Link it with AC=1 into an APF library, and have no other kind of library in STEPLIB.',
  ],
  [
    0x0f2,
    'A type 1 SVC routine had a program check. The reason is the interruption code.',
    'Correct the routine that IEASVCxx names.',
  ],
  [
    0x0f8,
    'An SRB or a type 1 SVC routine issued an SVC.',
    'Such code may only use branch entries.',
  ],
  [
    0x101,
    'WAIT asked for more events than it was given ECBs.',
    'Check the count, and the high bit that ends the ECB list.',
  ],
  [0x201, 'WAIT was given a bad ECB address.', CHECK_ECB],
  [
    0x301,
    'WAIT was given an ECB whose wait bit is on already.',
    'Clear the ECB before use. Two tasks cannot wait on one ECB.',
  ],
  [0x102, 'POST was given a bad ECB address.', CHECK_ECB],
  [
    0x202,
    'POST found the wait bit on in an ECB that names no waiting request block.',
    'Clear the ECB before use, and look for code that overwrites it.',
  ],
  [0x200, 'EXCP was given an IOB or an ECB that the program may not change.', CHECK_IOB],
  [
    0x300,
    'EXCP found no valid DEB for the DCB, or the IOB names an extent that the data set does not have.',
    CHECK_IOB,
  ],
  [0x400, 'The DCB that the IOB names is not the one that was opened.', CHECK_IOB],
  [
    0x500,
    'EXCP was issued for a data set that is on no device, such as SYSOUT.',
    'Give the DD statement a disk or tape data set.',
  ],
  [
    0x800,
    'A CCW or its data is in storage that has not been obtained, or the channel program is ' +
      'too long (150 CCWs, about 900K) or uses IDAWs.',
    'Check the addresses and chaining flags of the CCWs.',
  ],
  [
    0xc22,
    'The address space has 64 I/O requests outstanding.',
    'Wait for each EXCP before using its IOB again.',
  ],
];
FROM_NUCLEUS.forEach(([code, explanation, action]) => defineAbend(code, { explanation, action }));
