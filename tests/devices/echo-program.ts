import { concatBytes, splitBytes } from '../../cpu/encoding/bytes.ts';
import { encodeCcw } from '../../devices/channel/ccw.ts';
import { assemble } from '../../tools/assembler/assemble.ts';
import { CC, SLI } from './channel-rig.ts';

const ORIGIN = 0x400;
const CCW_LIST = 0x300;

/** How each architecture enables the console, starts the CCW at R2, and takes its status. */
const DIALECTS = {
  s370: {
    prepare: [],
    start: ['         ST    2,72', '         SIO   9'],
    collect: [],
    psw: (mask, wait) => `X'${mask ? 'FE' : '00'}0${wait ? 2 : 0}0000'`,
  },
  esa390: {
    prepare: [
      "         L     1,=X'00010000'",
      '         STSCH BLOCK',
      "         OI    BLOCK+5,X'80'",
      '         MSCH  BLOCK',
      "         LCTL  6,6,=X'80000000'",
    ],
    start: ['         ST    2,ORB+8', '         SSCH  ORB'],
    collect: ['         TSCH  BLOCK'],
    psw: (mask, wait) => `X'${mask ? '02' : '00'}0${wait ? 'A' : 8}0000'`,
  },
};

/**
 * The IPL records of a stand-alone program. It prints SPEAK on the console at 009, which must be
 * the first device, reads five characters, prints them, and stops in disabled wait X'D0E'.
 */
export function echoRecords(architecture, readCommand = 0x02) {
  const { prepare, start, collect, psw } = DIALECTS[architecture] ?? DIALECTS.esa390;
  const source = [
    'ECHO     START 1024',
    '         USING ECHO-1024,0',
    '         MVC   120(8),IONEW',
    ...prepare,
    ...['PROMPT', 'READ', 'REPLY'].flatMap((ccw) => [
      `         LA    2,${ccw}`,
      '         BAL   14,DOIO',
    ]),
    '         LPSW  DONE',
    'DOIO     DS    0H',
    ...start,
    '         LPSW  WAIT',
    'IOINT    DS    0H',
    ...collect,
    '         BR    14',
    '         DS    0D',
    `IONEW    DC    ${psw(false, false)},A(IOINT)`,
    `WAIT     DC    ${psw(true, true)},A(0)`,
    `DONE     DC    ${psw(false, true)},A(X'D0E')`,
    'PROMPT   CCW   9,TEXT,0,5',
    'READ     CCW   10,TEXT,32,5',
    'REPLY    CCW   9,TEXT,0,5',
    "ORB      DC    A(0,X'FF00',0)",
    'BLOCK    DS    16F',
    "TEXT     DC    C'SPEAK'",
    '         END',
  ];
  const { modules, diagnostics } = assemble(source);
  if (diagnostics.length > 0) throw new Error(diagnostics[0].text);
  const image = new Uint8Array(320);
  for (const { address, bytes } of modules[0].text) image.set(bytes, address - ORIGIN);

  const read = (address, flags) => encodeCcw({ command: readCommand, address, flags, count: 80 });
  const card = (parts) => concatBytes([...parts, new Uint8Array(80)]).subarray(0, 80);
  const iplPsw = Uint8Array.of(0, architecture === 's370' ? 0 : 8, 0, 0, 0, 0, ORIGIN >> 8, 0);
  const text = splitBytes(image, 80);
  return [
    card([
      iplPsw,
      read(CCW_LIST, CC),
      encodeCcw({ command: 8, address: CCW_LIST, flags: 0, count: 1 }),
    ]),
    card(text.map((_, n) => read(ORIGIN + 80 * n, n + 1 < text.length ? CC : SLI))),
    ...text,
  ];
}
