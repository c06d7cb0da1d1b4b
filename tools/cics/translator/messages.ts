/** Messages of the CICS translator. */
import { defineMessage } from '../../../loader/messages/catalogue.ts';

export const unknownCommand = defineMessage({
  id: 'DFH7061-S',
  text: (p: { command: string; hint: string }) =>
    `The CICS command "${p.command}" is not supported.${p.hint}`,
  explanation: 'The command is misspelt, or is one that this CICS lacks.',
  action: 'Correct it. docs/cics.md lists the commands.',
});

export const unknownOption = defineMessage({
  id: 'DFH7053-S',
  text: (p: { option: string; command: string; hint: string }) =>
    `The option "${p.option}" of ${p.command} is not supported.${p.hint}`,
  explanation:
    'The option is misspelt, belongs to another command, or is one that this CICS lacks.',
  action: 'Correct or remove it.',
});

export const invalidCommand = defineMessage({
  id: 'DFH7052-S',
  text: (reason: string) => `The CICS command was discarded: ${reason}.`,
  explanation: 'The form is EXEC CICS command option(argument)... END-EXEC.',
  action: 'Follow the reason given in the message.',
});

export const unknownConstant = defineMessage({
  id: 'DFH7069-S',
  text: (p: { function: string; name: string; hint: string }) =>
    `"${p.name}" is not a name that ${p.function} knows.${p.hint}`,
  explanation: 'DFHRESP takes the name of a condition, and DFHVALUE that of a status.',
  action: 'Correct the name.',
});
