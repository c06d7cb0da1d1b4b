import { defineMessage } from '../../../loader/messages/catalogue.ts';

/** Thrown for a construct that the generator has no code for; its text names the construct. */
export class Unsupported extends Error {}

export const unsupportedConstruct = defineMessage({
  id: 'IGYCB7101-S',
  text: (construct: string) => `${construct} cannot be compiled. The statement was discarded.`,
  explanation: 'The statement is valid COBOL, but it is beyond a limit of the code generator.',
  action: 'Split the statement into simpler ones, with data items for the results in between.',
});

export const storageTooLarge = defineMessage({
  id: 'IGYCB7102-S',
  text: (bytes: number) =>
    `The data of the program needs ${bytes} bytes, which is more than 31-bit addresses can reach.`,
  explanation: 'The working storage of a program and those it contains is obtained in one piece.',
  action: 'Make the largest tables smaller.',
});
