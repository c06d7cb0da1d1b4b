/** The variable symbols that the assembler itself sets. &SYSLIST is with the parameters. */
import { zeroPadded } from '../../../loader/text/digits.ts';
import type { Section } from '../program/sections.ts';
import type { MacroProcessor } from './processor.ts';

type Reader = (processor: MacroProcessor) => string | number;

/** The parts of `2026-12-19T19:39:45.123Z`, put together by a pattern of $1 to $7. */
function clock(pattern: string): Reader {
  return ({ now }) =>
    now.toISOString().replace(/^(\d\d)(\d\d)-(\d\d)-(\d\d)T(\d\d):(\d\d):(.*)Z$/, pattern);
}

function sectionType(section: Section | undefined): string {
  if (!section) return '';
  if (section.holdsText) return section.readOnly ? 'RSECT' : 'CSECT';
  return section.kind === 'CM' ? 'COM' : 'DSECT';
}

export const ASSEMBLER_NAME = 'GREENBAR ASSEMBLER';
/** The release of HLASM whose language this is, since macros test it. */
const LANGUAGE_LEVEL = '1.6.0';

export const SYSTEM_VARIABLES: ReadonlyMap<string, Reader> = new Map(
  Object.entries<Reader>({
    SYSASM: () => ASSEMBLER_NAME,
    SYSCLOCK: clock('$1$2-$3-$4 $5:$6:$7000'),
    SYSDATC: clock('$1$2$3$4'),
    SYSDATE: clock('$3/$4/$2'),
    SYSECT: ({ scope }) => scope.call?.counter?.section.name ?? '',
    SYSIN_DSN: () => '',
    SYSIN_MEMBER: ({ openStatement }) => openStatement?.cards[0].member ?? '',
    SYSIN_VOLUME: () => '',
    SYSJOB: ({ options }) => options.job?.jobName ?? '(NOJOB)',
    SYSLIB_MEMBER: ({ scope }) => scope.call?.definition.body[0]?.cards[0].member ?? '',
    SYSLOC: ({ scope }) => scope.call?.counter?.name ?? '',
    SYSM_HSEV: ({ highestMnote }) => zeroPadded(highestMnote, 3),
    SYSM_SEV: ({ lastMacroSeverity }) => zeroPadded(lastMacroSeverity, 3),
    SYSNDX: ({ scope }) => zeroPadded(scope.call?.serial ?? 0, 4),
    SYSNEST: ({ scope }) => scope.call?.depth ?? 0,
    SYSOPT_DBCS: () => 0,
    SYSOPT_OPTABLE: ({ program }) => program.settings.optable,
    SYSOPT_RENT: ({ program }) => Number(program.settings.RENT),
    SYSOPT_XOBJECT: () => 0,
    SYSPARM: ({ program }) => program.settings.sysparm,
    SYSSEQF: ({ openStatement }) => (openStatement?.cards[0].text.slice(72, 80) ?? '').padEnd(8),
    SYSSTEP: ({ options }) => options.job?.stepName ?? '(NOSTEP)',
    SYSSTMT: ({ program }) => zeroPadded(program.statements.length + 1, 8),
    SYSSTYP: ({ scope }) => sectionType(scope.call?.counter?.section),
    SYSTEM_ID: () => 'GREENBAR',
    SYSTIME: clock('$5.$6'),
    SYSVER: () => LANGUAGE_LEVEL,
  }),
);
