/** The instructions that ASSIST adds to the machine. */

/** These have the RX format. */
export const Conversion = { XDECO: 0x52, XDECI: 0x53, XHEXI: 0x61, XHEXO: 0x62 } as const;

/**
 * These have six bytes: the opcode, the request, an index register, the area's base and
 * displacement, and then either a register that holds the length or the length itself.
 */
export const TRANSFER_OPCODE = 0xe0;
export const Request = {
  XREAD: 0x0,
  XPRNT: 0x2,
  XPNCH: 0x4,
  XDUMP: 0x6,
  XLIMD: 0x8,
  XGET: 0xa,
  XPUT: 0xc,
} as const;

/** XDUMP with no operands, which shows the registers. */
export const DUMP_REGISTERS_OPCODE = 0xe1;
