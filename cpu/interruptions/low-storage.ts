/** The real addresses that the hardware assigns a meaning to. */

export type InterruptionClass = 'restart' | 'external' | 'svc' | 'program' | 'machine-check' | 'io';

/** Where an interruption class keeps its PSWs: in S/370 and ESA/390, and in z/Architecture. */
export interface PswPair {
  readonly name: InterruptionClass;
  readonly old: number;
  readonly new: number;
  readonly oldZ: number;
  readonly newZ: number;
}

export const PswPairs = {
  RESTART: { name: 'restart', old: 0x08, new: 0x00, oldZ: 0x120, newZ: 0x1a0 },
  EXTERNAL: { name: 'external', old: 0x18, new: 0x58, oldZ: 0x130, newZ: 0x1b0 },
  SVC: { name: 'svc', old: 0x20, new: 0x60, oldZ: 0x140, newZ: 0x1c0 },
  PROGRAM: { name: 'program', old: 0x28, new: 0x68, oldZ: 0x150, newZ: 0x1d0 },
  MACHINE_CHECK: { name: 'machine-check', old: 0x30, new: 0x70, oldZ: 0x160, newZ: 0x1e0 },
  IO: { name: 'io', old: 0x38, new: 0x78, oldZ: 0x170, newZ: 0x1f0 },
} as const satisfies Record<string, PswPair>;

export const LowStorage = {
  IPL_PSW: 0x00,
  CSW: 0x40,
  CAW: 0x48,
  INTERVAL_TIMER: 0x50,
  /** A halfword for the signalling CPU's address, then one for the code. */
  EXTERNAL_CODE: 0x84,
  /** These two: a halfword for the instruction's length in bytes, then one for the code. */
  SVC_CODE: 0x88,
  PROGRAM_CODE: 0x8c,
  /** The data-exception code; in S/370 and ESA/390 also the translation-exception address. */
  EXCEPTION_DETAIL: 0x90,
  MONITOR_CLASS: 0x94,
  MONITOR_CODE: 0x9c,
  TRANSLATION_EXCEPTION_Z: 0xa8,
  MONITOR_CODE_Z: 0xb0,
  IO_SOURCE: 0xb8,
  IO_PARAMETER: 0xbc,
  IO_IDENTIFICATION: 0xc0,
  FACILITY_LIST: 0xc8,
  MACHINE_CHECK_CODE: 0xe8,
  /** The hardware stores nothing at or above this address. */
  END: 0x200,
} as const;
