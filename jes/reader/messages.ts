import { defineMessage } from '../../loader/messages/catalogue.ts';

export const cardsOutsideJob = defineMessage({
  id: 'GBJS001E',
  text: (p: { hasJob: boolean }) =>
    (p.hasJob ? 'this card comes before the first JOB statement' : 'there is no JOB statement') +
    "; a job starts with a card such as //MYJOB JOB (ACCT),'NAME'",
  explanation: 'The reader found cards that belong to no job.',
  action: 'Start the deck with a JOB statement: two slashes in column 1, a name, then JOB.',
});
