/** The codes that the system leaves in the PSW when it stops. */
import { hex } from '../../cpu/encoding/hex.ts';
import { defineExplanation } from '../../loader/messages/catalogue.ts';

export const WaitCode = { noParmlib: 0x00a, supervisorFailed: 0x084, shutDown: 0xccc } as const;

const REPLACE_VOLUME = 'Replace the IPL volume with that of the release.';
const REPORT = 'IPL again, and report the fault.';

const CODES: readonly (readonly [code: number, explanation: string, action: string])[] = [
  [0x003, 'The IPL text had an I/O error on the IPL volume.', REPLACE_VOLUME],
  [
    0x007,
    'NIP had a question for the operator, and found no console at 009 or 01F.',
    'Attach a 3215 at one of those numbers.',
  ],
  [
    WaitCode.noParmlib,
    'NIP could not read the master catalog, SYS1.LINKLIB, SYS1.LPALIB or IEASYS00.',
    'Restore the volume that the message names.',
  ],
  [0x00e, 'The IPL volume has no SYS1.NUCLEUS, or that has no usable IEANUC01.', REPLACE_VOLUME],
  [
    0x014,
    'The nucleus had a program check while no task was running. ' +
      'Its storage may have been overwritten by an authorized program.',
    REPORT,
  ],
  [0x019, 'The IPL text had a program check.', REPLACE_VOLUME],
  [
    0x064,
    'NIP had a program check. On a machine other than Greenbar this is its first DIAGNOSE.',
    'IPL the volume on Greenbar.',
  ],
  [0x07b, 'The CPU cannot be switched to z/Architecture.', 'IPL on a z/Architecture machine.'],
  [
    WaitCode.supervisorFailed,
    'The master scheduler or a service of the nucleus has failed.',
    REPORT,
  ],
  [0xa00, 'There was a machine check.', 'IPL again.'],
  [WaitCode.shutDown, 'The system has been shut down in order.', 'IPL it when it is next needed.'],
];

const ENTRIES = new Map(
  CODES.map(([code, explanation, action]) => [
    code,
    defineExplanation({ id: `WAIT${hex(code, 3)}`, explanation, action }),
  ]),
);

/** The system has stopped in a disabled wait, other than by shutting down. */
export class DisabledWait extends Error {
  constructor(
    readonly code: number,
    detail?: string,
  ) {
    const entry = ENTRIES.get(code);
    super(
      [
        `The system has stopped with wait code ${hex(code, 3)}.`,
        entry?.explanation,
        detail,
        entry?.action,
      ]
        .filter(Boolean)
        .join(' '),
    );
  }
}
