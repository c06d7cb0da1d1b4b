/** The TSO command CICS, which the ISPF menu runs too: lends the terminal to a region. */
import { Signal } from '../../os/services/signal.ts';
import type { TsoCommand } from '../tso/command.ts';
import { COMMAND_FAILED } from '../tso/session.ts';
import { regionsOf } from './region/region.ts';

export const CICS: TsoCommand = {
  name: 'CICS',
  abbreviations: '',
  purpose: 'use a CICS region from this terminal, until CESF',
  syntax: '[applid]',
  fullScreen: true,
  *run({ task, tso, print }, operands) {
    const regions = regionsOf(task.system);
    const applid = operands.trim().toUpperCase();
    const region = applid ? regions.get(applid) : [...regions.values()][0];
    if (!region || region.isStopping || !tso.terminal) {
      print(`${applid || 'CICS'} IS NOT ACTIVE. An operator starts it with S CICS.`);
      return COMMAND_FAILED;
    }
    const left = new Signal('CICS to give the terminal back');
    const terminal = region.connect(tso.terminal.session, () => left.raise());
    try {
      yield* left.wait();
    } finally {
      terminal.signOff();
    }
    return 0;
  },
};
