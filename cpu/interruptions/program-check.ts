/** The interruption codes of program interruptions. */
export const ProgramCode = {
  OPERATION: 0x01,
  PRIVILEGED_OPERATION: 0x02,
  EXECUTE: 0x03,
  PROTECTION: 0x04,
  ADDRESSING: 0x05,
  SPECIFICATION: 0x06,
  DATA: 0x07,
  FIXED_OVERFLOW: 0x08,
  FIXED_DIVIDE: 0x09,
  DECIMAL_OVERFLOW: 0x0a,
  DECIMAL_DIVIDE: 0x0b,
  EXPONENT_OVERFLOW: 0x0c,
  EXPONENT_UNDERFLOW: 0x0d,
  SIGNIFICANCE: 0x0e,
  FLOATING_DIVIDE: 0x0f,
  SEGMENT_TRANSLATION: 0x10,
  PAGE_TRANSLATION: 0x11,
  TRANSLATION_SPECIFICATION: 0x12,
  SPECIAL_OPERATION: 0x13,
  OPERAND: 0x15,
  SQUARE_ROOT: 0x1d,
  STACK_FULL: 0x30,
  STACK_EMPTY: 0x31,
  ASCE_TYPE: 0x38,
  REGION_FIRST_TRANSLATION: 0x39,
  REGION_SECOND_TRANSLATION: 0x3a,
  REGION_THIRD_TRANSLATION: 0x3b,
  MONITOR_EVENT: 0x40,
} as const;

/** What kind of data exception it was. */
export const DataCode = { DECIMAL: 0x00, ADDITIONAL_REGISTER: 0x01, TRAP: 0xff } as const;

/**
 * Thrown to end an instruction with a program interruption, and by host access to virtual
 * storage. It is no Error, as a stack trace would make every page fault slow.
 */
export class ProgramCheck {
  constructor(
    readonly code: number,
    /** For an access exception: the logical address that could not be reached. */
    readonly address = 0,
    /** For a translation exception, the `Space`; for a data exception, the `DataCode`. */
    readonly detail = 0,
  ) {}
}

/** These nullify the instruction, so that it can run again once the page is there. */
export function isTranslationFault(code: number): boolean {
  if (code === ProgramCode.SEGMENT_TRANSLATION || code === ProgramCode.PAGE_TRANSLATION)
    return true;
  return code >= ProgramCode.ASCE_TYPE && code <= ProgramCode.REGION_THIRD_TRANSLATION;
}

/** These nullify it too, so that it can run again on a larger linkage stack. */
export function isStackException(code: number): boolean {
  return code === ProgramCode.STACK_FULL || code === ProgramCode.STACK_EMPTY;
}

export function programCheck(code: number): never {
  throw new ProgramCheck(code);
}

/** A specification exception unless `condition` holds. */
export function specify(condition: boolean): void {
  if (!condition) programCheck(ProgramCode.SPECIFICATION);
}
