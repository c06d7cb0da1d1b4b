/** Where the CPU meets the channels. */
import type { CHANNEL_IO, SUBCHANNEL_IO } from './instructions/rows/control.ts';

export type IoMnemonic = (typeof CHANNEL_IO | typeof SUBCHANNEL_IO)[number][0];

/** What the CPU stores in low storage with an I/O interruption. */
export interface IoInterruption {
  /** S/370: the device address. Later: the subsystem-identification word. */
  readonly source: number;
  /** ESA/390 and z/Architecture only. */
  readonly parameter?: number;
  readonly subclass?: number;
}

export interface ChannelPort {
  /**
   * Carries out an I/O instruction whose privilege has been checked, and gives its condition code,
   * or undefined if it sets none. `address` is the second-operand address. The port reads
   * `cpu.gr[1]` and `cpu.memory` itself, and may throw a ProgramCheck.
   */
  execute(mnemonic: IoMnemonic, address: number): number | undefined;

  /**
   * Clears the most urgent interruption among the `enabled` bits (see `cpu.setIoPending`) and
   * describes it. On S/370 the port stores the CSW. It calls `setIoPending` with what remains.
   */
  acceptInterruption(enabled: number): IoInterruption | undefined;
}
