/**
 * How long the COBOL compiler takes, listing and object deck included.
 * Run with `npx tsx tests/bench/cobol-compile.ts`.
 */
import { punchObjectDeck } from '../../loader/object-deck.ts';
import { compile } from '../../tools/cobol/compile.ts';

const LINES_PER_PART = 25;
const RUNS = 3;

function dataOf(part: number) {
  return `01  ACCOUNT-${part}.
    05  NAME-${part}        PIC X(20) VALUE 'ACCOUNT ${part}'.
    05  STATE-${part}       PIC X VALUE 'O'.
        88  OPEN-${part}    VALUE 'O' 'R'.
    05  BALANCE-${part}     PIC S9(9)V99 COMP-3 VALUE 100.
    05  MONTH-${part}       PIC S9(7)V99 OCCURS 12.
    05  SHOWN-${part}       PIC $$$,$$$,$$9.99-.`;
}

function procedureOf(part: number) {
  return `POST-${part}.
    INITIALIZE ACCOUNT-${part}
    PERFORM VARYING I FROM 1 BY 1 UNTIL I > 12
        COMPUTE MONTH-${part} (I) ROUNDED =
            BALANCE-${part} * RATE / 12 + I
        ADD MONTH-${part} (I) TO BALANCE-${part}
    END-PERFORM
    EVALUATE TRUE
        WHEN OPEN-${part} AND BALANCE-${part} > 1000
            MOVE BALANCE-${part} TO SHOWN-${part}
        WHEN OTHER
            MOVE ZERO TO SHOWN-${part}
    END-EVALUATE
    STRING NAME-${part} DELIMITED BY SPACE
        SHOWN-${part} DELIMITED BY SIZE INTO LINE-OUT
    IF LINE-OUT (1:3) NOT = SPACES
        DISPLAY LINE-OUT
    END-IF.`;
}

function sourceOf(lineCount: number) {
  const parts = Array.from({ length: lineCount / LINES_PER_PART }, (_, part) => part);
  const text = [
    'IDENTIFICATION DIVISION.\nPROGRAM-ID. LEDGER.\nDATA DIVISION.\nWORKING-STORAGE SECTION.',
    '77  I PIC S9(4) COMP.\n77  RATE PIC V999 VALUE .035.\n77  LINE-OUT PIC X(80).',
    ...parts.map(dataOf),
    'PROCEDURE DIVISION.',
    ...parts.map(procedureOf),
  ].join('\n');
  return text.split('\n').map((line) => `       ${line}`.padEnd(80));
}

/** Elapsed and processor seconds. */
function timeOf(source: string[]) {
  const start = performance.now();
  const usage = process.cpuUsage();
  const result = compile(source);
  if (result.returnCode !== 0) throw new Error(result.diagnostics[0].text);
  result.listing();
  punchObjectDeck(result.modules[0]);
  const { user, system } = process.cpuUsage(usage);
  return { elapsed: (performance.now() - start) / 1000, processor: (user + system) / 1e6 };
}

const show = (label: string, { elapsed, processor }: ReturnType<typeof timeOf>) =>
  console.log(`${label.padEnd(28)} ${elapsed.toFixed(2)} s elapsed, ${processor.toFixed(2)} s CPU`);

show('5,000 lines, first run', timeOf(sourceOf(5_000)));
const [small, large] = [5_000, 50_000].map((lineCount) => {
  const source = sourceOf(lineCount);
  const times = Array.from({ length: RUNS }, () => timeOf(source));
  const best = times.toSorted((left, right) => left.elapsed - right.elapsed)[0];
  show(`${lineCount.toLocaleString('en')} lines, best of ${RUNS}`, best);
  return best;
});
console.log(
  `Ten times the lines take ${(large.elapsed / small.elapsed).toFixed(1)} times as long.`,
);
