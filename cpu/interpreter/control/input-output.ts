/** The I/O instructions all go to the channels, through `ChannelPort`. */
import { CHANNEL_IO, SUBCHANNEL_IO } from '../../instructions/rows/control.ts';
import type { IoMnemonic } from '../../channel-port.ts';
import type { Handler } from '../handler.ts';
import { bd } from '../operands.ts';

const NOT_OPERATIONAL = 3;

function toChannels(mnemonic: IoMnemonic): Handler {
  // With no channels, TPI finds no interruption and everything else no device.
  const withoutChannels = mnemonic === 'TPI' ? 0 : NOT_OPERATIONAL;
  return (cpu, text) => {
    const code = cpu.channels ? cpu.channels.execute(mnemonic, bd(cpu, text)) : withoutChannels;
    if (code !== undefined) cpu.psw.cc = code;
  };
}

export const INPUT_OUTPUT = Object.fromEntries(
  [...CHANNEL_IO, ...SUBCHANNEL_IO].map(([mnemonic]) => [mnemonic, toChannels(mnemonic)]),
) as Record<IoMnemonic, Handler>;
