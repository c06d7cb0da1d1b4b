/**
 * The commonest instructions, in their commonest cases, with the CPU's state in local variables.
 *
 * Calling a handler costs more than most instructions do, so this loop goes first. It works as the
 * hardware does: address, translation, operand fetch, execution. At anything unusual it stops with
 * that instruction untouched, and the handler, which is the definition, takes over.
 */
import type { Cpu } from '../cpu.ts';
import { LONGEST_INSTRUCTION } from '../instructions/opcodes.ts';
import { byMnemonic, type Mnemonic } from '../instructions/table.ts';
import { compareCharacters, moveCharacters } from '../operations/characters.ts';
import { MASK_31, MASK_64 } from '../psw.ts';
import { comparisonCode, signCode } from './condition-codes.ts';

const FIRST_RX = 0x40;
const FIRST_RS = 0x80;
const RELATIVE_GROUP = 0xa7;

/** By opcode: the length of the storage operand if that is fixed, negated if it is stored into. */
const OPERAND_LENGTHS = lengthsByOpcode([
  [4, ['N', 'CL', 'O', 'X', 'L', 'C', 'A', 'S', 'AL', 'SL']],
  [2, ['LH', 'CH', 'AH', 'SH', 'MH']],
  [1, ['IC', 'TM', 'CLI']],
  [-1, ['STC', 'MVI', 'NI', 'OI']],
  [-2, ['STH']],
  [-4, ['ST']],
]);

function lengthsByOpcode(groups: [number, Mnemonic[]][]): Int8Array {
  const lengths = new Int8Array(256);
  for (const [length, mnemonics] of groups) {
    for (const mnemonic of mnemonics) lengths[byMnemonic.get(mnemonic)!.opcode] = length;
  }
  return lengths;
}

/** Says whether it stopped because a branch was taken, which it does only if `stopsAtBranch`. */
export type FastLane = (stopsAtBranch: boolean) => boolean;

/** A closure, because V8 compiles what a function has captured into its code as constants. */
export function makeFastLane(cpu: Cpu): FastLane {
  const { psw, memory, storage, gr } = cpu;
  const { bytes, view } = storage;
  const hasRelativeGroup = cpu.model !== 's370';

  return function fastLane(stopsAtBranch) {
    const mask = psw.addressMask | 0;
    let { codeBlock, codeOffset } = memory;
    const lastOffset = memory.blockMask - LONGEST_INSTRUCTION;
    if (mask === MASK_64 || psw.address > MASK_31 || psw.address & 1) return false;
    let here = psw.address | 0;
    let cc = psw.cc | 0;
    let remaining = cpu.remaining | 0;
    let hasBranched = false;

    lane: while (remaining > 0) {
      if ((here - codeBlock) >>> 0 > lastOffset) {
        if ((here & memory.blockMask) > lastOffset || !memory.followTo(here)) break;
        ({ codeBlock, codeOffset } = memory);
      }
      const word = view.getInt32((here + codeOffset) | 0);
      const opcode = word >>> 24;
      const r1 = (word >>> 20) & 0xf;
      const r2 = (word >>> 16) & 0xf;

      // The second operand: its address, its absolute address and its value, as far as it has them.
      let next = (here + 2) | 0;
      let second = gr[r2];
      let address = second & mask;
      let at = 0;
      if (opcode >= FIRST_RX) {
        const base = (word >>> 12) & 0xf;
        const index = opcode < FIRST_RS && r2 !== 0 ? second : 0;
        next = (here + 4) | 0;
        address = (index + (base === 0 ? 0 : gr[base]) + (word & 0xfff)) & mask;
        const length = OPERAND_LENGTHS[opcode];
        if (length !== 0) {
          at =
            length > 0 ? memory.probeFetch(address, length) : memory.probeStore(address, -length);
          if (at < 0) break;
          second = view.getInt32(at);
          if (length === 2) second >>= 16;
        }
      }

      const first = gr[r1];
      let branches = false;
      switch (opcode) {
        case 0x18: // LR
        case 0x48: // LH
        case 0x58: // L
          gr[r1] = second;
          break;
        case 0x12: // LTR
          gr[r1] = second;
          cc = signCode(second);
          break;
        case 0x41: // LA
          gr[r1] = address;
          break;
        case 0x43: // IC
          gr[r1] = (first & ~0xff) | (second >>> 24);
          break;
        case 0x50: // ST
          view.setInt32(at, first);
          break;
        case 0x40: // STH
          view.setInt16(at, first);
          break;
        case 0x42: // STC
          bytes[at] = first;
          break;

        case 0x1a: // AR
        case 0x4a: // AH
        case 0x5a: {
          // A
          const sum = (first + second) | 0;
          if (((first ^ sum) & (second ^ sum)) < 0) break lane;
          gr[r1] = sum;
          cc = signCode(sum);
          break;
        }
        case 0x1b: // SR
        case 0x4b: // SH
        case 0x5b: {
          // S
          const difference = (first - second) | 0;
          if (((first ^ second) & (first ^ difference)) < 0) break lane;
          gr[r1] = difference;
          cc = signCode(difference);
          break;
        }
        case 0x1e: // ALR
        case 0x5e: {
          // AL
          const sum = (first + second) | 0;
          gr[r1] = sum;
          cc = 2 * +(sum >>> 0 < first >>> 0) + +(sum !== 0);
          break;
        }
        case 0x1f: // SLR
        case 0x5f: // SL
          gr[r1] = first - second;
          cc = 2 * +(first >>> 0 >= second >>> 0) + +(first !== second);
          break;
        case 0x4c: // MH
          gr[r1] = Math.imul(first, second);
          break;
        case 0x19: // CR
        case 0x49: // CH
        case 0x59: // C
          cc = comparisonCode(first, second);
          break;
        case 0x15: // CLR
        case 0x55: // CL
          cc = comparisonCode(first >>> 0, second >>> 0);
          break;

        case 0x14: // NR
        case 0x54: // N
          cc = +((gr[r1] = first & second) !== 0);
          break;
        case 0x16: // OR
        case 0x56: // O
          cc = +((gr[r1] = first | second) !== 0);
          break;
        case 0x17: // XR
        case 0x57: // X
          cc = +((gr[r1] = first ^ second) !== 0);
          break;
        case 0x88: // SRL
          gr[r1] = address & 32 ? 0 : first >>> address;
          break;
        case 0x89: // SLL
          gr[r1] = address & 32 ? 0 : first << address;
          break;
        case 0x8a: // SRA
          cc = signCode((gr[r1] = first >> (address & 32 ? 31 : address)));
          break;

        case 0x91: {
          // TM
          const selected = (second >>> 24) & (word >>> 16);
          cc = selected === 0 ? 0 : 1 + 2 * +(selected === ((word >>> 16) & 0xff));
          break;
        }
        case 0x92: // MVI
          bytes[at] = word >>> 16;
          break;
        case 0x94: // NI
          cc = +((bytes[at] &= word >>> 16) !== 0);
          break;
        case 0x95: // CLI
          cc = comparisonCode(second >>> 24, (word >>> 16) & 0xff);
          break;
        case 0x96: // OI
          cc = +((bytes[at] |= (word >>> 16) & 0xff) !== 0);
          break;

        case 0x90: // STM
        case 0x98: {
          // LM
          const count = ((r2 - r1) & 0xf) + 1;
          at =
            opcode === 0x90
              ? memory.probeStore(address, 4 * count)
              : memory.probeFetch(address, 4 * count);
          if (at < 0) break lane;
          if (opcode === 0x90)
            for (let n = 0; n < count; n++) view.setInt32(at + 4 * n, gr[(r1 + n) & 0xf]);
          else for (let n = 0; n < count; n++) gr[(r1 + n) & 0xf] = view.getInt32(at + 4 * n);
          break;
        }
        case 0xd2: // MVC
        case 0xd5: {
          // CLC
          const length = ((word >>> 16) & 0xff) + 1;
          const tail = view.getUint16((next + codeOffset) | 0);
          const from = memory.probeFetch(
            ((tail >>> 12 === 0 ? 0 : gr[tail >>> 12]) + (tail & 0xfff)) & mask,
            length,
          );
          at =
            opcode === 0xd2
              ? memory.probeStore(address, length)
              : memory.probeFetch(address, length);
          if ((at | from) < 0) break lane;
          if (opcode === 0xd2) moveCharacters(storage, at, length, from);
          else cc = compareCharacters(storage, at, length, from) | 0;
          next = (next + 2) | 0;
          break;
        }

        case 0x07: // BCR
          branches = ((8 >> cc) & r1) !== 0 && r2 !== 0;
          break;
        case 0x47: // BC
          branches = ((8 >> cc) & r1) !== 0;
          break;
        case 0x06: // BCTR
        case 0x46: // BCT
          gr[r1] = first - 1;
          branches = first !== 1 && (opcode >= FIRST_RX || r2 !== 0);
          break;
        case 0x05: // BALR
        case 0x45: // BAL
        case 0x0d: // BASR
        case 0x4d: // BAS
          if (mask === MASK_31) gr[r1] = next | ~MASK_31;
          else if (opcode & 8) gr[r1] = next;
          else gr[r1] = ((next - here) << 29) | (cc << 28) | (psw.programMask << 24) | next;
          branches = opcode >= FIRST_RX || r2 !== 0;
          break;
        case 0x86: // BXH
        case 0x87: {
          // BXLE
          const sum = (first + second) | 0;
          branches = sum > gr[r2 | 1] === (opcode === 0x86);
          gr[r1] = sum;
          break;
        }

        case RELATIVE_GROUP: {
          if (!hasRelativeGroup) break lane;
          const immediate = (word << 16) >> 16;
          const sum = (first + immediate) | 0;
          address = (here + 2 * immediate) & mask;
          if (r2 === 0x4) {
            // BRC
            branches = ((8 >> cc) & r1) !== 0;
          } else if (r2 === 0x6) {
            // BRCT
            gr[r1] = first - 1;
            branches = first !== 1;
          } else if (r2 === 0x8) {
            // LHI
            gr[r1] = immediate;
          } else if (r2 === 0xa && ((first ^ sum) & (immediate ^ sum)) >= 0) {
            // AHI
            gr[r1] = sum;
            cc = signCode(sum);
          } else if (r2 === 0xc) {
            // MHI
            gr[r1] = Math.imul(first, immediate);
          } else if (r2 === 0xe) {
            // CHI
            cc = comparisonCode(first, immediate);
          } else {
            break lane;
          }
          break;
        }
        default:
          break lane;
      }

      remaining = (remaining - 1) | 0;
      here = branches ? address : next;
      if (branches && (stopsAtBranch || address & 1)) {
        hasBranched = stopsAtBranch;
        break;
      }
    }

    psw.address = here;
    psw.cc = cc;
    cpu.remaining = remaining;
    return hasBranched;
  };
}
