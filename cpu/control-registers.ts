/** The control registers that this CPU looks at. Bits are those of the low word. */

export const Cr = {
  CONTROLS: 0,
  PRIMARY_SPACE: 1,
  /** S/370: a mask bit for each channel. */
  CHANNEL_MASKS: 2,
  KEY_MASK_AND_SECONDARY_ASN: 3,
  PRIMARY_ASN: 4,
  /** ESA/390 and z/Architecture: a mask bit for each I/O-interruption subclass. */
  IO_SUBCLASS_MASKS: 6,
  SECONDARY_SPACE: 7,
  MONITOR_MASKS: 8,
  HOME_SPACE: 13,
  MACHINE_CHECK_MASKS: 14,
  LINKAGE_STACK: 15,
} as const;

export const Cr0 = {
  SSM_SUPPRESSION: 0x4000_0000,
  LOW_ADDRESS_PROTECTION: 0x1000_0000,
  EXTRACTION_AUTHORITY: 0x0800_0000,
  SECONDARY_SPACE: 0x0400_0000,
  FETCH_PROTECTION_OVERRIDE: 0x0200_0000,
  STORAGE_PROTECTION_OVERRIDE: 0x0100_0000,
  TRANSLATION_FORMAT: 0x00f8_0000,
  ADDITIONAL_FLOATING_POINT: 0x0004_0000,
} as const;

/** The sources of external interruptions, each as its mask bit in control register 0. */
export const External = {
  EMERGENCY_SIGNAL: 0x4000,
  EXTERNAL_CALL: 0x2000,
  CLOCK_COMPARATOR: 0x0800,
  CPU_TIMER: 0x0400,
  INTERVAL_TIMER: 0x0080,
  INTERRUPT_KEY: 0x0040,
} as const;
