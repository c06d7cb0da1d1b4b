/** LISTDS and LISTALC. */
import { hexOfBytes } from '../../../cpu/encoding/hex.ts';
import { defineMessage } from '../../../loader/messages/catalogue.ts';
import { zeroPadded } from '../../../loader/text/digits.ts';
import { allocationOf } from '../../../os/data/allocation/job-allocation.ts';
import { unpackDate } from '../../../os/data/dates.ts';
import type { DiskDataSet } from '../../../os/data/disk/disk-data-set.ts';
import { describeDd, type DdDescription } from '../../../os/data/host/describe.ts';
import { isPattern, MAX_NAME_LENGTH } from '../../../os/data/names.ts';
import { requireAccess } from '../../utilities/common/data-sets.ts';
import { patternOf } from '../../utilities/idcams/names.ts';
import { Keywords } from '../../utilities/idcams/syntax/keywords.ts';
import type { TsoCommand, TsoContext } from '../command.ts';
import { dataSetNameOf, itemsOf, termsOf } from '../operands.ts';

const notInCatalog = defineMessage({
  id: 'IKJ58503I',
  text: (name: string) => `DATA SET '${name}' NOT IN CATALOG`,
  explanation:
    'There is no such data set. A name without apostrophes has your prefix put in front.',
  action: 'LISTCAT lists your data sets.',
});

const NOT_FOUND = 8;
const LISTDS_GRAMMAR = { MEMBERS: 'M MEM', HISTORY: 'H', STATUS: 'S ST', LABEL: '', LEVEL: '' };
type ListOptions = Keywords<keyof typeof LISTDS_GRAMMAR>;

export const LISTDS: TsoCommand = {
  name: 'LISTDS',
  abbreviations: 'LISTD',
  purpose: 'show the attributes and members of data sets',
  syntax: 'name|(name ...) MEMBERS HISTORY STATUS LABEL LEVEL',
  *run(context, text) {
    const [first, ...rest] = termsOf(text);
    const options: ListOptions = new Keywords(rest, LISTDS_GRAMMAR);
    const { catalog } = context.dataSets;
    let returnCode = 0;
    for (const term of itemsOf(first, 'DATA SET NAME')) {
      const given = isPattern(term.word)
        ? patternOf(context, term)
        : dataSetNameOf(context, term).name;
      const entries = catalog.list(options.has('LEVEL') ? `${given}.**` : given);
      if (entries.length === 0) {
        context.print(notInCatalog.line(given));
        returnCode = NOT_FOUND;
      }
      for (const { name, type } of entries) {
        const dataSet = context.dataSets.find(name);
        const lines = dataSet
          ? describe(context, dataSet, options)
          : ['--ENTRY TYPE--', `  ${type.toUpperCase()}`];
        [name, ...lines].forEach(context.print);
        yield* context.flush();
      }
    }
    return returnCode;
  },
};

function describe(context: TsoContext, dataSet: DiskDataSet, options: ListOptions): string[] {
  const { recfm, lrecl, blksize, dsorg = '**' } = dataSet.attributes;
  const columns: [heading: string, value: string | number][] = [
    ['RECFM', recfm || '**'],
    ['LRECL', lrecl || '**'],
    ['BLKSIZE', blksize || '**'],
    ['DSORG', dsorg],
  ];
  if (options.has('HISTORY')) {
    columns.push(
      ['CREATED--', julianText(dataSet.dscb.DS1CREDT)],
      ['EXPIRES--', julianText(dataSet.dscb.DS1EXPDT)],
    );
  }
  if (options.has('STATUS')) columns.push(['DDNAME--', ddNameOf(context, dataSet.name)]);
  const lines = [
    `--${columns.map(([heading]) => heading).join('-')}`,
    `  ${columns.map(([heading, value]) => String(value).padEnd(heading.length)).join(' ')}`,
    '--VOLUMES--',
    ...context.dataSets.parts(dataSet.name).map(({ volume }) => `  ${volume.volser}`),
  ];
  if (options.has('LABEL')) {
    const label = hexOfBytes(dataSet.volume.vtoc.read(dataSet.address)!.subarray(MAX_NAME_LENGTH));
    lines.push(
      '--FORMAT 1 DSCB--',
      ...label.match(/.{1,64}/g)!.map((row) => `  ${row.replace(/.{8}/g, '$& ')}`),
    );
  }
  if (options.has('MEMBERS') && dataSet.isPartitioned) {
    requireAccess(context.task, dataSet.name, 'READ');
    const entries = context.dataSets.library(dataSet.name).entries();
    lines.push(
      '--MEMBERS--',
      ...entries.map(({ name, alias }) => `  ${name.padEnd(10)}${alias ? 'ALIAS' : ''}`),
    );
  }
  return lines;
}

function julianText(packed: number): string {
  return zeroPadded(unpackDate(packed), 7).replace(/...$/, '.$&');
}

function ddNameOf({ task }: TsoContext, name: string): string {
  const { table } = allocationOf(task)!;
  return table.ddNames.find((ddName) => table.find(ddName)!.some((dd) => dd.name === name)) ?? '';
}

export const LISTALC: TsoCommand = {
  name: 'LISTALC',
  abbreviations: 'LISTA',
  purpose: 'list what the session has allocated',
  syntax: 'STATUS\nSTATUS adds each file name and disposition.',
  *run({ task, print }, text) {
    const withStatus = new Keywords(termsOf(text), { STATUS: 'S ST', SYSNAMES: '' }).has('STATUS');
    if (withStatus) print('--DDNAME---DISP--');
    for (const ddName of allocationOf(task)!.table.ddNames) {
      describeDd(task, ddName).forEach((dd, index) => {
        print(dd.member ? `${dd.name}(${dd.member})` : dd.name);
        if (withStatus) print(`  ${(index === 0 ? ddName : '').padEnd(8)} ${dispositionOf(dd)}`);
      });
    }
    return 0;
  },
};

function dispositionOf({ request }: DdDescription): string {
  if (request.kind !== 'dataset') return '';
  return request.normal ?? ((request.status ?? 'NEW') === 'NEW' ? 'DELETE' : 'KEEP');
}
