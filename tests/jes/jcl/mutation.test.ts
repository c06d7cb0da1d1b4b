import fc from 'fast-check';
import { expect, test } from 'vitest';
import { splitDeck } from '../../../jes/reader/deck.ts';
import { cardsOf, converted } from './support.ts';

const DECK = `//J JOB (1),'NAME',CLASS=A,MSGLEVEL=(1,1),COND=(8,LT),RESTART=S.A
/*JOBPARM LINES=5
// JCLLIB ORDER=(MY.LIB)
// EXPORT SYMLIST=*
// SET A=X,B='(TRK,(1,1))'
//O OUTPUT CLASS=A,OUTDISP=(HOLD,PURGE)
//P PROC M=ONE
//A EXEC PGM=&A,PARM=(1,'&M'),TIME=(1,2)
//D DD DSN=&&T(&M),DISP=(NEW,PASS),SPACE=&B,UNIT=(SYSDA,2),
//   VOL=(,RETAIN,SER=(A,B)),LABEL=(1,SL,EXPDT=2030/001)
//   DD DDNAME=IN
// PEND
//S EXEC P,M=TWO,COND.A=((4,LT),EVEN)
//A.D DD DCB=(RECFM=FB,LRECL=80)
//IN DD DATA,DLM='$$',SYMBOLS=JCLONLY
 &A
$$
// IF (S.A.RC > 4 | ¬ABEND) THEN
//G EXEC PGM=*.S.A.D,REGION=4M
// INCLUDE MEMBER=INC
// ELSE
// ENDIF`;
const LIBRARIES = { 'MY.LIB': { INC: '//R DD SYSOUT=(,),OUTPUT=*.O,DCB=*.S.A.D' } };
const PIECES = [
  ..."(),'=&*./ \n",
  '',
  '//',
  '&&',
  ' DD ',
  ' EXEC P',
  'constructor',
  '&A(',
  '=,',
  '()',
];

test('the deck itself is sound', () => {
  expect(converted(DECK, LIBRARIES).hasErrors).toBe(false);
});

test('a mutated deck converts, or every error has a cause and a statement', () => {
  const edit = fc.tuple(fc.nat(DECK.length), fc.nat(8), fc.constantFrom(...PIECES));
  const property = fc.property(fc.array(edit, { minLength: 1, maxLength: 4 }), (edits) => {
    const text = edits.reduce(
      (deck, [at, length, piece]) => deck.slice(0, at) + piece + deck.slice(at + length),
      DECK,
    );
    splitDeck(cardsOf(text));
    const { job, messages, hasErrors } = converted(text, LIBRARIES);
    if (!hasErrors) expect(job.steps.every(({ program }) => program !== '')).toBe(true);
    for (const { isError, cause, place } of messages) {
      if (isError) expect(cause && place.number).toBeGreaterThan(0);
      expect(cause ?? '').not.toMatch(/undefined|NaN/);
    }
  });
  fc.assert(property, { seed: 370, numRuns: 600 });
});
