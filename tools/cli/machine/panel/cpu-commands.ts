/** The panel commands that stop, start and step the CPU, and show or alter its registers. */
import type { Cpu } from '../../../../cpu/cpu.ts';
import { bytesOfHex, hex } from '../../../../cpu/encoding/hex.ts';
import { zeroPadded } from '../../../../loader/text/digits.ts';
import { UserError } from '../../../system/user-error.ts';
import type { MachineRoom } from '../machine-room.ts';
import { parseHex, parseNumber, type PanelCommand } from './command.ts';
import { describeInstruction } from './storage-commands.ts';

interface RegisterSet {
  label: string;
  isWide(cpu: Cpu): boolean;
  get(cpu: Cpu, register: number): bigint;
  set(cpu: Cpu, register: number, value: bigint): void;
}

const join = (high: number, low: number): bigint => (BigInt(high >>> 0) << 32n) | BigInt(low >>> 0);
const highOf = (value: bigint): number => Number(value >> 32n) | 0;
const lowOf = (value: bigint): number => Number(BigInt.asIntN(32, value));

const GENERAL: RegisterSet = {
  label: 'GR',
  isWide: (cpu) => cpu.architecture === 'z',
  get: (cpu, register) => join(cpu.grHigh[register], cpu.gr[register]),
  set(cpu, register, value) {
    cpu.grHigh[register] = highOf(value);
    cpu.gr[register] = lowOf(value);
  },
};
const CONTROL: RegisterSet = {
  label: 'CR',
  isWide: GENERAL.isWide,
  get: (cpu, register) => join(cpu.crHigh[register], cpu.cr[register]),
  set: (cpu, register, value) => cpu.setControl(register, lowOf(value), highOf(value)),
};
const ACCESS: RegisterSet = {
  label: 'AR',
  isWide: () => false,
  get: (cpu, register) => join(0, cpu.ar[register]),
  set(cpu, register, value) {
    cpu.ar[register] = lowOf(value);
  },
};
const FLOATING: RegisterSet = {
  label: 'FPR',
  isWide: () => true,
  get: (cpu, register) => cpu.fpr.getBigUint64(8 * register),
  set: (cpu, register, value) => cpu.fpr.setBigUint64(8 * register, value),
};

function registerCommand(name: string, kind: string, set: RegisterSet): PanelCommand {
  return {
    usage: `${name} [N=HEX]`,
    help: `show the ${kind} registers, or alter one`,
    run(room, operands) {
      const { cpu } = room.machine;
      const digits = set.isWide(cpu) ? 16 : 8;
      if (operands.length > 0) {
        const [, register, value] = /^(1[0-5]|0?\d)=([\dA-F]+)$/i.exec(operands.join('')) ?? [];
        if (!value || value.length > digits) {
          throw new UserError(
            `needs a register from 0 to 15, =, and up to ${digits} hexadecimal digits`,
          );
        }
        set.set(cpu, Number(register), BigInt(`0x${value}`));
        room.machine.wake();
      }
      const fields = Array.from({ length: 16 }, (_, register) => {
        const value = BigInt.asUintN(digits * 4, set.get(cpu, register));
        return `${set.label}${zeroPadded(register, 2)}=${hex(value, digits)}`;
      });
      const perLine = digits === 8 ? 4 : 2;
      while (fields.length > 0) room.print(fields.splice(0, perLine).join('  '));
    },
  };
}

function alterPsw(cpu: Cpu, text: string): void {
  const { psw } = cpu;
  if (/^ia=/i.test(text)) {
    psw.address = psw.wrap(parseHex(text.slice(3), 'an address'));
  } else if (/^[\dA-F]+$/i.test(text) && text.length === psw.length * 2) {
    psw.load(new DataView(bytesOfHex(text).buffer), 0);
  } else {
    throw new UserError(`needs ia=ADDRESS, or a whole PSW of ${psw.length * 2} hexadecimal digits`);
  }
  cpu.pswChanged();
}

function showNextInstruction(room: MachineRoom): void {
  const { cpu } = room.machine;
  room.print(
    `PSW=${cpu.psw}  ${cpu.psw.isWait ? 'wait' : describeInstruction(cpu, cpu.psw.address).text}`,
  );
  room.noteState();
}

/** A key of the system control panel. */
function key(usage: string, help: string, press: (room: MachineRoom) => void): PanelCommand {
  return {
    usage,
    help,
    run(room) {
      press(room);
      room.noteState();
    },
  };
}

export const CPU_COMMANDS: PanelCommand[] = [
  key('stop', 'stop the CPU', (room) => {
    room.machine.cpu.stop();
    showNextInstruction(room);
  }),
  key('start', 'let it go on', ({ machine }) => machine.cpu.start()),
  key('restart', 'take a restart interruption', ({ machine }) => machine.cpu.restart()),
  key('ext', 'press the interrupt key', ({ machine }) => machine.cpu.interrupt()),
  key('sysreset', 'reset the CPU and the channels', ({ machine }) => machine.reset()),
  key('sysclear', 'the same, clearing storage', ({ machine }) => machine.reset({ clear: true })),
  {
    usage: 'step [COUNT]',
    help: 'stop, and execute one instruction or several',
    run(room, [count = '1']) {
      for (let left = parseNumber(count, 'a count'); left > 0; left--) {
        room.machine.cpu.step();
        showNextInstruction(room);
      }
    },
  },
  {
    usage: 'b [ADDRESS]',
    help: 'stop before the instruction at an address; list the breakpoints',
    run(room, [address]) {
      const { breakpoints } = room.machine.cpu;
      if (address) breakpoints.add(parseHex(address, 'an address'));
      room.print(
        `Breakpoints: ${breakpoints.addresses.map((each) => hex(each)).join(' ') || 'none'}`,
      );
    },
  },
  {
    usage: 'b- [ADDRESS]',
    help: 'remove a breakpoint, or all',
    run({ machine: { cpu } }, [address]) {
      const addresses = address ? [parseHex(address, 'an address')] : cpu.breakpoints.addresses;
      for (const each of addresses) {
        if (!cpu.breakpoints.remove(each))
          throw new UserError(`finds no breakpoint at ${hex(each)}`);
      }
    },
  },
  {
    usage: 'psw [HEX | ia=ADDRESS]',
    help: 'show or alter the PSW',
    run(room, operands) {
      const { cpu } = room.machine;
      if (operands.length > 0) alterPsw(cpu, operands.join(''));
      room.print(`PSW=${cpu.psw}  ${cpu.state}, ${cpu.instructions} instructions executed`);
      room.machine.wake();
    },
  },
  registerCommand('gpr', 'general', GENERAL),
  registerCommand('cr', 'control', CONTROL),
  registerCommand('ar', 'access', ACCESS),
  registerCommand('fpr', 'floating-point', FLOATING),
  {
    usage: 'pr',
    help: 'show the prefix register',
    run: (room) => room.print(`Prefix=${hex(room.machine.cpu.prefix)}`),
  },
];
