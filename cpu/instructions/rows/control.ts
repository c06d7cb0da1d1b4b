/** The control and I/O instructions. The semiprivileged ones may be allowed in problem state. */
import * as F from '../formats.ts';

export const CONTROL = [
  ['SSM', 0x80, F.S, 'Set System Mask'],
  ['LPSW', 0x82, F.S, 'Load PSW'],
  ['DIAG', 0x83, F.RS, 'Diagnose'],
  ['STNSM', 0xac, F.SI, 'Store Then And System Mask'],
  ['STOSM', 0xad, F.SI, 'Store Then Or System Mask'],
  ['SIGP', 0xae, F.RS, 'Signal Processor'],
  ['LRA', 0xb1, F.RX, 'Load Real Address'],
  ['STIDP', 0xb202, F.S, 'Store CPU ID'],
  ['SCK', 0xb204, F.S, 'Set Clock'],
  ['SCKC', 0xb206, F.S, 'Set Clock Comparator'],
  ['STCKC', 0xb207, F.S, 'Store Clock Comparator'],
  ['SPT', 0xb208, F.S, 'Set CPU Timer'],
  ['STPT', 0xb209, F.S, 'Store CPU Timer'],
  ['PTLB', 0xb20d, F.S_NONE, 'Purge TLB'],
  ['SPX', 0xb210, F.S, 'Set Prefix'],
  ['STPX', 0xb211, F.S, 'Store Prefix'],
  ['STAP', 0xb212, F.S, 'Store CPU Address'],
  ['IPTE', 0xb221, F.RRE, 'Invalidate Page Table Entry'],
  ['ISKE', 0xb229, F.RRE, 'Insert Storage Key Extended'],
  ['RRBE', 0xb22a, F.RRE, 'Reset Reference Bit Extended'],
  ['SSKE', 0xb22b, F.RRE, 'Set Storage Key Extended'],
  ['TB', 0xb22c, F.RRE, 'Test Block'],
  ['STCTL', 0xb6, F.RS, 'Store Control'],
  ['LCTL', 0xb7, F.RS, 'Load Control'],
  ['TPROT', 0xe501, F.SSE, 'Test Protection'],
] as const;

export const CONTROL_S370 = [
  ['SSK', 0x08, F.RR, 'Set Storage Key'],
  ['ISK', 0x09, F.RR, 'Insert Storage Key'],
  ['RRB', 0xb213, F.S, 'Reset Reference Bit'],
] as const;

export const CONTROL_ESA390 = [
  ['STURA', 0xb246, F.RRE, 'Store Using Real Address'],
  ['PALB', 0xb248, F.RRE_NONE, 'Purge ALB'],
  ['LURA', 0xb24b, F.RRE, 'Load Using Real Address'],
  ['CSP', 0xb250, F.RRE, 'Compare and Swap and Purge'],
  ['STFL', 0xb2b1, F.S, 'Store Facility List'],
] as const;

export const CONTROL_Z = [
  ['LPSWE', 0xb2b2, F.S, 'Load PSW Extended'],
  ['LURAG', 0xb905, F.RRE, 'Load Using Real Address (64)'],
  ['STURG', 0xb925, F.RRE, 'Store Using Real Address (64)'],
  ['LRAG', 0xe303, F.RXY, 'Load Real Address (64)'],
  ['LRAY', 0xe313, F.RXY, 'Load Real Address'],
  ['STCTG', 0xeb25, F.RSY, 'Store Control (64)'],
  ['LCTLG', 0xeb2f, F.RSY, 'Load Control (64)'],
] as const;

export const SEMIPRIVILEGED = [
  ['SPKA', 0xb20a, F.S, 'Set PSW Key from Address'],
  ['IPK', 0xb20b, F.S_NONE, 'Insert PSW Key'],
  ['SAC', 0xb219, F.S, 'Set Address Space Control'],
  ['IVSK', 0xb223, F.RRE, 'Insert Virtual Storage Key'],
  ['IAC', 0xb224, F.RRE_R1, 'Insert Address Space Control'],
  ['EPAR', 0xb226, F.RRE_R1, 'Extract Primary ASN'],
  ['ESAR', 0xb227, F.RRE_R1, 'Extract Secondary ASN'],
  ['MVCK', 0xd9, F.SS_D, 'Move with Key'],
  ['MVCP', 0xda, F.SS_D, 'Move to Primary'],
  ['MVCS', 0xdb, F.SS_D, 'Move to Secondary'],
] as const;

export const SEMIPRIVILEGED_ESA390 = [
  ['MVCSK', 0xe50e, F.SSE, 'Move with Source Key'],
  ['MVCDK', 0xe50f, F.SSE, 'Move with Destination Key'],
] as const;

export const LINKAGE_STACK = [
  ['PR', 0x0101, F.E, 'Program Return'],
  ['BAKR', 0xb240, F.RRE, 'Branch and Stack'],
  ['MSTA', 0xb247, F.RRE_R1, 'Modify Stacked State'],
  ['EREG', 0xb249, F.RRE, 'Extract Stacked Registers'],
  ['ESTA', 0xb24a, F.RRE, 'Extract Stacked State'],
  ['EREGG', 0xb90e, F.RRE, 'Extract Stacked Registers (64)'],
] as const;

export const CHANNEL_IO = [
  ['SIO', 0x9c00, F.S, 'Start I/O'],
  ['SIOF', 0x9c01, F.S, 'Start I/O Fast Release'],
  ['TIO', 0x9d00, F.S, 'Test I/O'],
  ['CLRIO', 0x9d01, F.S, 'Clear I/O'],
  ['HIO', 0x9e00, F.S, 'Halt I/O'],
  ['HDV', 0x9e01, F.S, 'Halt Device'],
  ['TCH', 0x9f00, F.S, 'Test Channel'],
  ['CLRCH', 0x9f01, F.S, 'Clear Channel'],
  ['STIDC', 0xb203, F.S, 'Store Channel ID'],
] as const;

export const SUBCHANNEL_IO = [
  ['CSCH', 0xb230, F.S_NONE, 'Clear Subchannel'],
  ['HSCH', 0xb231, F.S_NONE, 'Halt Subchannel'],
  ['MSCH', 0xb232, F.S, 'Modify Subchannel'],
  ['SSCH', 0xb233, F.S, 'Start Subchannel'],
  ['STSCH', 0xb234, F.S, 'Store Subchannel'],
  ['TSCH', 0xb235, F.S, 'Test Subchannel'],
  ['TPI', 0xb236, F.S, 'Test Pending Interruption'],
  ['SAL', 0xb237, F.S_NONE, 'Set Address Limit'],
  ['RSCH', 0xb238, F.S_NONE, 'Resume Subchannel'],
  ['STCRW', 0xb239, F.S, 'Store Channel Report Word'],
  ['STCPS', 0xb23a, F.S, 'Store Channel Path Status'],
  ['RCHP', 0xb23b, F.S_NONE, 'Reset Channel Path'],
  ['SCHM', 0xb23c, F.S_NONE, 'Set Channel Monitor'],
  ['XSCH', 0xb276, F.S_NONE, 'Cancel Subchannel'],
] as const;
