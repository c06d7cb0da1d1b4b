/** The parameters of DEFINE CLUSTER and DEFINE ALTERNATEINDEX. */
import type { ClusterOptions, ClusterSpace } from '../../../../os/data/vsam/definition.ts';
import {
  definitionOf,
  type NewCluster,
  requireVsamEntry,
} from '../../../../os/data/vsam/entries.ts';
import { redirected } from '../../../../os/data/allocation/messages.ts';
import { withoutEffect } from '../../common/messages.ts';
import type { CommandContext } from '../command.ts';
import { badValues, CommandError } from '../messages.ts';
import { catalogsOf, nameOf, RETENTION_GRAMMAR, retentionOf } from '../names.ts';
import { type Grammar, Keywords, missing } from '../syntax/keywords.ts';
import type { Term } from '../syntax/terms.ts';

const SPACE_UNITS = {
  CYLINDERS: 'CYL CYLINDER()',
  TRACKS: 'TRK TRACK()',
  RECORDS: 'REC()',
  KILOBYTES: 'KB()',
  MEGABYTES: 'MB()',
};

/** Tuning that makes no difference here, and is in so many jobs that it passes without a word. */
export const TUNING_GRAMMAR = {
  BUFFERSPACE: 'BUFSP BUFSPC()',
  FILE: '()',
  SPEED: '',
  RECOVERY: 'RCVY',
  IMBED: 'IMBD',
  NOIMBED: 'NIMBD',
  REPLICATE: 'REPL',
  NOREPLICATE: 'NREPL',
  UNIQUE: 'UNQ',
  SUBALLOCATION: 'SUBAL',
  ORDERED: 'ORD',
  UNORDERED: 'UNORD',
  WRITECHECK: 'WCK',
  NOWRITECHECK: 'NWCK',
};

/** These ask for something that is not done, so they get a note. */
const WITHOUT_EFFECT = {
  DATACLASS: 'DATACLAS()',
  STORAGECLASS: 'STORCLAS()',
  MANAGEMENTCLASS: 'MGMTCLAS()',
  LOG: '()',
  LOGSTREAMID: 'LSID()',
  BWO: '()',
  KEYRANGES: 'KRNG()',
  EXCEPTIONEXIT: 'EEXT()',
  MASTERPW: 'MRPW()',
  CONTROLPW: 'CTLPW()',
  UPDATEPW: 'UPDPW()',
  READPW: 'RDPW()',
  ATTEMPTS: 'ATT()',
};

export const ALTERABLE_GRAMMAR = {
  FREESPACE: 'FSPC()',
  SHAREOPTIONS: 'SHR SHAREOPTION()',
  REUSE: 'RUS',
  NOREUSE: 'NRUS',
  ERASE: 'ERAS',
  NOERASE: 'NERAS',
};

const COMPONENT_GRAMMAR: Grammar = {
  ...SPACE_UNITS,
  ...TUNING_GRAMMAR,
  ...WITHOUT_EFFECT,
  ...ALTERABLE_GRAMMAR,
  ...RETENTION_GRAMMAR,
  NAME: '()',
  MODEL: '()',
  VOLUMES: 'VOL VOLUME()',
  KEYS: 'KEY()',
  RECORDSIZE: 'RECSZ()',
  CONTROLINTERVALSIZE: 'CISZ CNVSZ CISIZE()',
  SPANNED: 'SPND',
  NONSPANNED: 'NSPND',
};

const DEFAULT_SPACE: ClusterSpace = { unit: 'CYLINDERS', primary: 1, secondary: 5 };

/** Whether the first of two opposite keywords is there; undefined if neither is. */
export function isChosen(keywords: Keywords<string>, yes: string, no: string): boolean | undefined {
  const chosen = keywords.which(yes, no);
  return chosen === undefined ? undefined : chosen === yes;
}

function pairOf(
  keywords: Keywords<string>,
  keyword: string,
  least: number,
  most: number,
): number[] {
  const values = keywords.numbers(keyword, least, most) ?? [];
  if (values.length <= 2) return values;
  throw new CommandError(badValues.line({ keyword, problem: 'takes at most two values' }));
}

function withoutUndefined<Options extends object>(options: Options): Partial<Options> {
  return Object.fromEntries(
    Object.entries(options).filter(([, value]) => value !== undefined),
  ) as Partial<Options>;
}

/** What both DEFINE and ALTER can say. */
export function alterableOptions(keywords: Keywords<string>): Partial<ClusterOptions> {
  const [freeIntervalPercent, freeAreaPercent] = pairOf(keywords, 'FREESPACE', 0, 100);
  const [acrossRegions, acrossSystems = 3] = pairOf(keywords, 'SHAREOPTIONS', 1, 4);
  return withoutUndefined({
    freeIntervalPercent,
    freeAreaPercent,
    shareOptions:
      acrossRegions === undefined
        ? undefined
        : ([acrossRegions, acrossSystems] as [number, number]),
    reuse: isChosen(keywords, 'REUSE', 'NOREUSE'),
    erase: isChosen(keywords, 'ERASE', 'NOERASE'),
  });
}

function optionsAt(keywords: Keywords<string>): Partial<ClusterOptions> {
  const [keyLength, keyOffset] = pairOf(keywords, 'KEYS', 0, 32760);
  const [averageRecordSize, maxRecordSize = averageRecordSize] = pairOf(
    keywords,
    'RECORDSIZE',
    1,
    0x7fffffff,
  );
  const unit = keywords.which(...(Object.keys(SPACE_UNITS) as ClusterSpace['unit'][]));
  const [primary, secondary = 0] = unit ? pairOf(keywords, unit, 0, 0xffffff) : [];
  return withoutUndefined({
    ...alterableOptions(keywords),
    ...{ keyLength, keyOffset, averageRecordSize, maxRecordSize },
    intervalSize: keywords.number('CONTROLINTERVALSIZE', 1, 32768),
    spanned: isChosen(keywords, 'SPANNED', 'NONSPANNED'),
    space: unit && { unit, primary, secondary },
  });
}

export interface Definition {
  wanted: NewCluster;
  /** Those in the parentheses after CLUSTER or ALTERNATEINDEX. */
  keywords: Keywords<string>;
}

/** What is said under DATA overrides what is said of the whole, which overrides MODEL. */
export function readDefinition(
  context: CommandContext,
  operands: Term[],
  [keyword, abbreviations]: [string, string],
  ownGrammar: Grammar,
): Definition {
  const outer = new Keywords<string>(operands, {
    [keyword]: `${abbreviations}()`,
    DATA: '()',
    INDEX: 'IX()',
    CATALOG: 'CAT()',
  });
  const grammar = { ...COMPONENT_GRAMMAR, ...ownGrammar };
  const [whole, data, index] = [keyword, 'DATA', 'INDEX'].map(
    (level) => new Keywords<string>(outer.list(level) ?? [], grammar),
  );
  const unused = Object.keys(WITHOUT_EFFECT).filter((each) =>
    [whole, data, index].some((level) => level.has(each)),
  );
  if (unused.length > 0) context.print(withoutEffect.line(unused.join(', ')));

  const nameAt = (level: Keywords<string>): string | undefined =>
    level.has('NAME') ? nameOf(context, level.required('NAME')) : undefined;
  const modelName = whole.list('MODEL')?.[0];
  const model = modelName && requireVsamEntry(context.dataSets, nameOf(context, modelName));
  const wanted: NewCluster = {
    space: DEFAULT_SPACE,
    ...(model && definitionOf(model)),
    ...optionsAt(whole),
    ...optionsAt(data),
    ...retentionOf(context, whole),
    name: nameAt(whole) ?? missing('NAME'),
    dataName: nameAt(data),
    indexName: nameAt(index),
    indexIntervalSize: optionsAt(index).intervalSize,
    volser: chooseVolume(context, data.list('VOLUMES') ?? whole.list('VOLUMES')),
    catalogs: catalogsOf(context, outer.term('CATALOG')),
  };
  return { wanted, keywords: whole };
}

/** The first that is mounted. Another site's volumes, and `*`, mean a work volume. */
export function chooseVolume(
  { dataSets, print }: CommandContext,
  terms: Term[] = [],
): string | undefined {
  const serials = terms.map(({ word }) => word).filter((word) => word !== '*');
  const mounted = serials.find((volser) => dataSets.volume(volser));
  if (!mounted && serials.length > 0) {
    print(redirected.line({ dd: 'VOLUMES', asked: `VOLUME ${serials[0]}`, used: 'A WORK VOLUME' }));
  }
  return mounted;
}
