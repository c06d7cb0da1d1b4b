import fc from 'fast-check';
import { expect, test } from 'vitest';
import { readObjectDeck } from '../../../loader/object-deck.ts';
import { assemble } from '../../../tools/assembler/assemble.ts';
import { cards } from './support.ts';

const SOURCE = cards(`         MACRO
&N       GEN   &A,&K=(1,2)
         GBLC  &G(4)
&I       SETA  N'&A*2+K'&K
&G(1)    SETC  '&A(1)'(1,2).(2)'X'.A2X(&I),T'&A
&B       SETB  (L'FIELD GT 2 AND '&K(2)' NE '')
.L       AIF   (&I LE 0).E
&I       SETA  (&I SRA 1)
         DC    CL(&I+1)'&G(1)',AL1(&SYSLIST(1,1))
         AGO   (&B).L,.E
.E       MNOTE *,'&SYSNDX &(K)'
         MEND
T        TITLE 'SAMPLE'
MAIN     START 0
MAIN     AMODE 31
         USING (MAIN,LAST),12,11
IN       USING REC,FIELD
         EXTRN OTHER
         ENTRY FIELD
X        GEN   (3,B),K=(A,B)
         MVC   IN.KEY(L'KEY),=2CL3'AB'
         LARL  1,OTHER
         AP    FIELD+1(2),=P'-1.5'
         CNOP  2,8
DATA     LOCTR
FIELD    DC    PL4'1',FS2'1.5',E'1E5',DB'2',ED'3',BL.3'1',S(FIELD)
         DC    (LEN)A(*-MAIN,OTHER),V(SUB),Q(PR)
         CCW   1,FIELD,X'20',LEN
PR       DXD   2F
         ORG   *-2,2
         PUSH  USING,PRINT
         DROP  IN
         POP   USING
         LTORG
LAST     EQU   *,4,C'F'
REC      DSECT
KEY      DS    CL6
LEN      EQU   *-REC
         END   MAIN`).join('\n');

const PIECES = [
  ..."&'(),=*.+-/ 019LX\n",
  '99999999',
  '&&',
  "L'",
  '((((',
  '&(',
  ' ORG ',
  '\n MACRO\n',
  '\u20ac',
  '\0',
];

test('the sample that is mutated is sound', () => {
  expect(assemble(SOURCE.split('\n')).diagnostics.filter(({ severity }) => severity > 0)).toEqual(
    [],
  );
});

test('no mutation of it makes the assembler throw, and a clean one gives a readable deck', () => {
  const place = fc.noBias(fc.nat(SOURCE.length));
  const piece = fc.oneof(
    fc.constantFrom('', ...PIECES),
    place.map((at) => SOURCE.slice(at, at + 6)),
  );
  const edits = fc.array(fc.tuple(place, fc.nat(6), piece), { minLength: 1, maxLength: 5 });
  const property = fc.property(edits, (list) => {
    const text = list.reduce(
      (old, [at, cut, added]) => old.slice(0, at) + added + old.slice(at + cut),
      SOURCE,
    );
    const { returnCode, deck, listing, programs } = assemble(text.split('\n'), { listing: true });
    expect(listing.length).toBeGreaterThan(0);
    expect(programs[0].statements).toBeInstanceOf(Array);
    if (returnCode <= 4) readObjectDeck(deck);
  });
  fc.assert(property, { seed: 370, numRuns: Number(process.env.MUTATIONS ?? 400) });
});
