/** What the linkage editor says. The last letter of an id gives its severity. */
import { defineMessage } from '../messages/catalogue.ts';

export const processingCompleted = defineMessage({
  id: 'IEW2008I',
  text: (code: number) => `PROCESSING COMPLETED.  RETURN CODE = ${String(code).padStart(2)}.`,
  explanation: 'The linkage editor has ended. The code is the highest severity of its messages.',
  action: 'For a code above 0, read the messages before this one.',
});

export const noText = defineMessage({
  id: 'IEW2230S',
  text: () => 'MODULE HAS NO TEXT.',
  explanation: 'The input held no instructions or constants, so there is nothing to save.',
  action: 'Check that the compile or assembly step ended well and that SYSLIN names its output.',
});

export const includedDdMissing = defineMessage({
  id: 'IEW2302E',
  text: (ddname: string) =>
    `THE DATA SET SPECIFIED BY DDNAME ${ddname} COULD NOT BE FOUND, AND THUS HAS NOT BEEN INCLUDED.`,
  explanation: 'An INCLUDE or LIBRARY statement names a DD statement that the step lacks.',
  action: 'Add the DD statement, or correct its name.',
});

export const includedMemberMissing = defineMessage({
  id: 'IEW2303E',
  text: (p: { member: string; ddname: string }) =>
    `MEMBER ${p.member} OF THE DATA SET SPECIFIED BY ${p.ddname} COULD NOT BE FOUND.`,
  explanation: 'An INCLUDE statement names a member that is not in that library.',
  action: 'Correct the member name or the DD statement.',
});

export const controlStatement = defineMessage({
  id: 'IEW2322I',
  text: (p: { number: number; text: string }) => `${String(p.number).padStart(3)}  ${p.text}`,
  explanation: 'A control statement, as the linkage editor read it.',
  action: 'Nothing needs doing. Messages about the statement follow it.',
});

export const invalidStatement = defineMessage({
  id: 'IEW2326E',
  text: (p: { text: string; problem: string }) =>
    `THE FOLLOWING INVALID RECORD HAS BEEN SEEN: ${p.text} - ${p.problem}.`,
  explanation: 'A record of the input is neither an object card nor a valid control statement.',
  action: 'Correct the statement. Check that SYSLIN names object code and not source.',
});

export const unresolvedWithoutCall = defineMessage({
  id: 'IEW2454W',
  text: (symbol: string) => `SYMBOL ${symbol} UNRESOLVED.  NO AUTOCALL (NCAL) SPECIFIED.`,
  explanation: 'The module refers to a name that it does not define, and no library was searched.',
  action: 'Include the missing module, or remove NCAL, before running code that uses the name.',
});

export const unresolvedOnRequest = defineMessage({
  id: 'IEW2455W',
  text: (symbol: string) => `SYMBOL ${symbol} UNRESOLVED.  NOCALL OR NEVERCALL SPECIFIED.`,
  explanation: 'A LIBRARY statement asked that this name be left unresolved.',
  action: 'Do not run code that uses the name.',
});

export const unresolved = defineMessage({
  id: 'IEW2456E',
  text: (symbol: string) =>
    `SYMBOL ${symbol} UNRESOLVED.  MEMBER COULD NOT BE INCLUDED FROM THE DESIGNATED CALL LIBRARY.`,
  explanation: 'The program calls a name that is neither in the input nor a member of SYSLIB.',
  action: 'Check its spelling, and add the library that holds it to the SYSLIB DD statement.',
});

export const duplicateLabel = defineMessage({
  id: 'IEW2480W',
  text: (p: { symbol: string; section: string }) =>
    `EXTERNAL SYMBOL ${p.symbol} WAS ALREADY DEFINED IN SECTION ${p.section}.`,
  explanation: 'Two modules define the same entry name. References go to the first.',
  action: 'Rename one of them.',
});

export const duplicateMember = defineMessage({
  id: 'IEW2626S',
  text: (member: string) => `DUPLICATE MEMBER ${member} IN LIBRARY.`,
  explanation: 'The library has a member of this name, and replacing it was not asked for.',
  action: 'Code NAME member(R) to replace it.',
});

export const shortConstantAboveLine = defineMessage({
  id: 'IEW2635E',
  text: (p: { section: string; offset: string }) =>
    `THREE BYTE ADCON IN SECTION ${p.section} AT OFFSET ${p.offset} WITH RMODE=ANY CANNOT BE RELOCATED.`,
  explanation: 'A module that may be loaded above 16 MB holds an address too short to reach there.',
  action: 'Use RMODE 24, or four-byte constants (MODE=31 on OPEN and CLOSE).',
});

export const executableVersionKept = defineMessage({
  id: 'IEW2638S',
  text: (member: string) =>
    `AN EXECUTABLE VERSION OF MODULE ${member} EXISTS AND CANNOT ` +
    'BE REPLACED BY THE NON-EXECUTABLE MODULE JUST CREATED.',
  explanation: 'The link had errors, so the working copy in the library was kept.',
  action: 'Mend the errors reported before this message, or code the option LET.',
});

export const entryNotDefined = defineMessage({
  id: 'IEW2648E',
  text: (name: string) => `ENTRY ${name} IS NOT A CSECT OR AN EXTERNAL NAME IN THE MODULE.`,
  explanation: 'The entry point must be a control section or a name given on an ENTRY instruction.',
  action: 'Correct the ENTRY statement, or the operand of END.',
});

export const badOption = defineMessage({
  id: 'GBLK001W',
  text: (p: { option: string; problem: string }) => `OPTION ${p.option} ${p.problem}.`,
  explanation: 'The PARM of the step holds an option that the linkage editor cannot follow.',
  action: 'Correct or remove the option.',
});

export const damagedInput = defineMessage({
  id: 'GBLK002S',
  text: (p: { source: string; problem: string }) => `${p.source} IS DAMAGED. ${p.problem}.`,
  explanation: 'An object deck or load module is not in the proper format, so it was not included.',
  action: 'Compile or link it again. If it came from another computer, transfer it in binary.',
});

export const cannotInclude = defineMessage({
  id: 'GBLK003S',
  text: (p: { source: string; reason: string }) => `${p.source} CANNOT BE INCLUDED: ${p.reason}.`,
  explanation: 'The input is sound, but it cannot become part of this module.',
  action: 'Link from the object decks, and let no INCLUDE lead back to itself.',
});

export const moduleTooLarge = defineMessage({
  id: 'GBLK004S',
  text: () => 'THE MODULE IS TOO LARGE: THE LIMITS ARE 16 MB AND 32,767 EXTERNAL SYMBOLS.',
  explanation: 'A load module has three-byte addresses and halfword symbol numbers.',
  action: 'Obtain large areas with GETMAIN, or call parts of the program dynamically.',
});

export const sectionNotFound = defineMessage({
  id: 'GBLK005W',
  text: (p: { statement: string; name: string }) =>
    `${p.statement} NAMES ${p.name}, WHICH IS NOT IN THE MODULE.`,
  explanation: 'The statement had no effect. CHANGE and REPLACE apply to the next module read.',
  action: 'Correct the name, or put the statement just before the module that it is meant for.',
});

export const modesConflict = defineMessage({
  id: 'GBLK006W',
  text: (amode: string) => `AMODE ${amode} CANNOT GO WITH RMODE ANY. RMODE 24 IS USED.`,
  explanation: 'A program that may run with 24-bit addresses must be loaded below 16 MB.',
  action: 'Ask for AMODE 31, or for RMODE 24.',
});

export const noMemberName = defineMessage({
  id: 'GBLK007W',
  text: (name: string) => `NO MEMBER NAME WAS GIVEN. THE MODULE IS SAVED AS ${name}.`,
  explanation: 'Neither a NAME statement nor the SYSLMOD DD statement names the member.',
  action: 'Code the member name in the DSN of SYSLMOD, or add a NAME statement.',
});

export const ddMissing = defineMessage({
  id: 'GBLK008T',
  text: (p: { ddname: string; problem: string }) => `DD STATEMENT ${p.ddname} ${p.problem}.`,
  explanation: 'The linkage editor reads SYSLIN and writes a member of the library SYSLMOD.',
  action: 'Add or correct the DD statement.',
});

export const moduleSaved = defineMessage({
  id: 'GBLK009I',
  text: (p: { name: string; how: string }) => `MODULE ${p.name} WAS ${p.how}.`,
  explanation: 'The load module is in the library that SYSLMOD names.',
  action: 'To run it, name that library on a STEPLIB DD statement.',
});

export const outOfReach = defineMessage<string>({
  id: 'GBLK010E',
  text: (name) => `A SHORT RELATIVE INSTRUCTION CANNOT REACH ${name}`,
  explanation: 'BRAS, J and their kin reach 64K bytes either way, and the target lies further off.',
  action: 'Use the long form, such as BRASL or JLU.',
});
