/** The assembler instructions that act in the passes. The macro processor has the rest. */
import { defineConstant, defineStorage } from '../constants/define.ts';
import { Problem } from '../messages/problem.ts';
import { noEffect, notSupported } from '../messages/source.ts';
import type { Handler } from '../statement.ts';
import { ceject, eject, print, punch, pushOrPop, space, title } from './listing-control.ts';
import { ltorg } from './literal-pool.ts';
import { ccw, CCW_FORMAT_0, CCW_FORMAT_1, cnop, end, org } from './location.ts';
import { com, csect, cxd, dsect, dxd, loctr, mode, rsect, start } from './sections.ts';
import { alias, entry, equ, externals } from './symbols.ts';
import { drop, using } from './using.ts';

const unsupported: Handler = (statement) => {
  throw new Problem(notSupported, statement.operation);
};

/** For those that only ask for checks or for side files, and leave the object as it is. */
const withoutEffect: Handler = (statement) => {
  throw new Problem(noEffect, statement.operation);
};

export const DIRECTIVES: ReadonlyMap<string, Handler> = new Map(
  Object.entries<Handler>({
    ACONTROL: withoutEffect,
    ADATA: withoutEffect,
    ALIAS: alias,
    AMODE: (statement, program) => mode('AMODE', statement, program),
    CATTR: unsupported,
    CCW: (statement, program) => ccw(CCW_FORMAT_0, statement, program),
    CCW0: (statement, program) => ccw(CCW_FORMAT_0, statement, program),
    CCW1: (statement, program) => ccw(CCW_FORMAT_1, statement, program),
    CEJECT: ceject,
    CNOP: cnop,
    COM: com,
    CSECT: csect,
    CXD: cxd,
    DC: defineConstant,
    DROP: drop,
    DS: defineStorage,
    DSECT: dsect,
    DXD: dxd,
    EJECT: eject,
    END: end,
    ENTRY: entry,
    EQU: equ,
    EXITCTL: unsupported,
    EXTRN: (statement, program) => externals('ER', statement, program),
    ISEQ: withoutEffect,
    LOCTR: loctr,
    LTORG: ltorg,
    MHELP: withoutEffect,
    ORG: org,
    POP: (statement, program) => pushOrPop(false, statement, program),
    PRINT: print,
    PUNCH: punch,
    PUSH: (statement, program) => pushOrPop(true, statement, program),
    RMODE: (statement, program) => mode('RMODE', statement, program),
    RSECT: rsect,
    SPACE: space,
    START: start,
    TITLE: title,
    USING: using,
    WXTRN: (statement, program) => externals('WX', statement, program),
    XATTR: unsupported,
  }),
);
