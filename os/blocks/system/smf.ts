/** SMF records. Offsets count from the record descriptor word, as in IBM's tables. */
import { defineBlock } from '../block.ts';

export const SMF_HEADER = defineBlock({
  name: 'SMFRCD30',
  macro: 'IFASMFR3',
  doc: 'Header of an SMF record, and where the sections of type 30 are',
  length: 104,
  fields: {
    SMF30LEN: [0, 'XL2', 'Length of the record'],
    SMF30FLG: [4, 'X', 'Kind of system'],
    SMF30RTY: [5, 'X', 'Record type'],
    SMF30TME: [6, 'FL4', 'Time, in hundredths of a second'],
    SMF30DTE: [10, 'XL4', 'Date as 0CYYDDDF'],
    SMF30SID: [14, 'CL4', 'System id'],
    SMF30WID: [18, 'CL4', 'JES2, STC or TSO'],
    SMF30STP: [22, 'H', 'Subtype: 4 is the end of a step'],
    SMF30SOF: [24, 'F', 'Offset of the subsystem section'],
    SMF30IOF: [32, 'F', 'Of the identification section'],
    SMF30UOF: [40, 'F', 'Of the I/O activity section'],
    SMF30TOF: [48, 'F', 'Of the completion section'],
    SMF30COF: [56, 'F', 'Of the processor section'],
    SMF30ROF: [72, 'F', 'Of the storage section'],
    SMF30POF: [80, 'F', 'Of the performance section'],
  },
});

export const SMF_SUBSYSTEM = defineBlock({
  name: 'SMF30PSS',
  macro: 'IFASMFR3',
  doc: 'Subsystem section',
  length: 40,
  fields: {
    SMF30TYP: [0, 'H', 'Subtype'],
    SMF30PNM: [6, 'CL8', 'SMF'],
    SMF30SYN: [22, 'CL8', 'System name'],
  },
});

export const SMF_IDENTIFICATION = defineBlock({
  name: 'SMF30ID',
  macro: 'IFASMFR3',
  doc: 'Identification section',
  fields: {
    SMF30JBN: [0, 'CL8', 'Job name'],
    SMF30PGM: [8, 'CL8', 'Program'],
    SMF30STM: [16, 'CL8', 'Step name'],
    SMF30JNM: [32, 'CL8', 'Job id'],
    SMF30PGN: [44, 'H', 'Performance group'],
    SMF30SIT: [56, 'F', 'Time at which the step began'],
    SMF30STD: [60, 'XL4', 'And the date'],
    SMF30RUD: [108, 'CL8', 'User id'],
    SMF30PSN: [132, 'CL8', 'Step that called the procedure'],
  },
});

export const SMF_IO = defineBlock({
  name: 'SMF30URA',
  macro: 'IFASMFR3',
  doc: 'I/O activity section',
  fields: { SMF30TEP: [4, 'F', 'Blocks moved: the EXCP count'] },
});

export const SMF_COMPLETION = defineBlock({
  name: 'SMF30CMP',
  macro: 'IFASMFR3',
  doc: 'Completion section',
  fields: {
    SMF30SCC: [0, 'XL2', 'Code', { SMF30UAB: [0x80, 'The abend code is a user code'] }],
    SMF30STI: [2, 'XL2', 'How it ended', { SMF30ABD: [0x02, 'By an abend'] }],
    SMF30ARC: [4, 'F', 'Abend reason code'],
  },
});

export const SMF_PROCESSOR = defineBlock({
  name: 'SMF30CAS',
  macro: 'IFASMFR3',
  doc: 'Processor section',
  fields: {
    SMF30CPT: [4, 'F', 'Task time, in hundredths'],
    SMF30CPS: [8, 'F', 'SRB time, in hundredths'],
  },
});

export const SMF_STORAGE = defineBlock({
  name: 'SMF30SAP',
  macro: 'IFASMFR3',
  doc: 'Storage and paging section',
  fields: {
    SMF30PRV: [4, 'H', 'Most region below the line, in K'],
    SMF30PGI: [8, 'F', 'Pages in'],
    SMF30PGO: [12, 'F', 'Pages out'],
  },
});

export const SMF_PERFORMANCE = defineBlock({
  name: 'SMF30PRF',
  macro: 'IFASMFR3',
  doc: 'Performance section',
  fields: {
    SMF30SRV: [0, 'F', 'Service units in all'],
    SMF30CSU: [4, 'F', 'For task time'],
    SMF30SRB: [8, 'F', 'For SRB time'],
    SMF30IO: [12, 'F', 'For I/O'],
    SMF30MSO: [16, 'F', 'For storage: always 0'],
  },
});

export const SMF_BLOCKS = [
  SMF_HEADER,
  SMF_SUBSYSTEM,
  SMF_IDENTIFICATION,
  SMF_IO,
  SMF_COMPLETION,
  SMF_PROCESSOR,
  SMF_STORAGE,
  SMF_PERFORMANCE,
];
