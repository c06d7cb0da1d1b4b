import type { ParsedStatement } from '../expansion/statement.ts';
import type { Job, OutputDisposition, OutputOptions } from '../job.ts';
import type { Report } from '../report.ts';
import { positionalTexts, type Value } from '../syntax/operands.ts';
import type { Scope } from './references.ts';
import * as values from './values.ts';

const DISPOSITIONS: OutputDisposition[] = ['WRITE', 'HOLD', 'KEEP', 'LEAVE', 'PURGE'];

/** These are for page printers, separator pages and mail. */
const WITHOUT_EFFECT = values.sameRule(
  'no-effect',
  `ADDRESS AFPPARMS AFPSTATS BUILDING BURST CHARS CKPTLINE CKPTPAGE CKPTSEC COLORMAP COMPACT
   COMSETUP CONTROL COPYCNT DATACK DDNAME DEPT DPAGELBL DUPLEX FCB FLASH FORMDEF FORMLEN FSSDATA
   GROUPID INDEX INTRAY LINDEX LINECT MAILBCC MAILCC MAILFILE MAILFROM MAILTO MERGE MODIFY NAME
   NOTIFY OFFSETXB OFFSETXF OFFSETYB OFFSETYF OUTBIN OVERLAYB OVERLAYF OVFL PAGEDEF PIMSG PORTNO
   PRMODE PRTATTRS PRTERROR PRTOPTNS PRTQUEUE PRTY REPLYTO RESFMT RETAINF RETAINS RETRYL RETRYT ROOM
   SYSAREA THRESHLD TITLE TRC UCS USERDATA USERLIB USERPATH`,
);

export function readOutputStatement(
  statement: ParsedStatement,
  scope: Scope,
  job: Job,
  report: Report,
): void {
  const output: OutputOptions = {};
  const rules: values.KeywordRules = {
    ...WITHOUT_EFFECT,
    ...sharedOutputRules(output),
    CLASS: ({ text }) =>
      (output.outputClass = text === '*' ? text : values.className(text, 'CLASS')),
    FORMS: ({ text }) => (output.form = text),
    WRITER: ({ text }) => (output.writer = values.name(text, 'WRITER')),
    OUTDISP: (value) => (output.disposition = readOutputDisposition(value)),
    DEFAULT: (value) => values.yesOrNo(value, 'DEFAULT') && scope.defaultOutputs.push(output),
    JESDS: ({ text }) => {
      values.oneOf(text, 'JESDS', ['ALL', 'JCL', 'LOG', 'MSG']);
      job.logOutput = output;
    },
  };
  values.readKeywords(statement, rules, report);
  scope.outputs.set(statement.name, output);
}

/** The keywords that DD and OUTPUT have in common. */
export function sharedOutputRules(output: OutputOptions): values.KeywordRules {
  return {
    DEST: (value) => (output.destination = positionalTexts(value).join('.')),
    COPIES: (value) => {
      output.copies = values.wholeNumber(positionalTexts(value)[0] || '1', 'COPIES', 1, 255);
    },
  };
}

export function readOutputDisposition(value: Value): OutputOptions['disposition'] {
  const [first, second] = values.parts(value, 'OUTDISP', 2);
  const normal = values.oneOf(first || 'WRITE', 'OUTDISP', DISPOSITIONS);
  return { normal, abnormal: values.oneOf(second || normal, 'OUTDISP', DISPOSITIONS) };
}
