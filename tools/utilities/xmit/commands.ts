/** The TRANSMIT and RECEIVE commands. There is no network, so they write and read a data set. */
import { concatBytes, splitBytes } from '../../../cpu/encoding/bytes.ts';
import { fromEbcdic } from '../../../cpu/encoding/ebcdic.ts';
import { CARD_LENGTH } from '../../../cpu/encoding/sizes.ts';
import { defineMessage } from '../../../loader/messages/catalogue.ts';
import { describeDd } from '../../../os/data/host/describe.ts';
import { openInput } from '../../../os/data/host/input.ts';
import { openOutput } from '../../../os/data/host/output.ts';
import type { Service } from '../../../os/services/service.ts';
import { claimName, requireAccess } from '../common/data-sets.ts';
import type { Command, CommandContext } from '../idcams/command.ts';
import { opened, withFile, type File } from '../idcams/files.ts';
import { nameOf, splitMember } from '../idcams/names.ts';
import { Keywords, missing } from '../idcams/syntax/keywords.ts';
import { contentsOfDataSet, storeContents } from './transfer.ts';
import { LOCAL_NODE, readXmit, writeXmit, type Contents, type Transmission } from './xmit-file.ts';

const CARDS = { recfm: 'FB', lrecl: CARD_LENGTH };
const CARDS_PER_TRACK = 600;

const sent = defineMessage({
  id: 'INMX000I',
  text: (p: { cards: number; to: string }) => `Data sent as ${p.cards} records to ${p.to}`,
  explanation: 'The XMIT file has been written.',
  action: 'Copy it to the other system in binary, as 80-byte records.',
});

const arriving = defineMessage({
  id: 'INMR901I',
  text: ({ name, from }: Transmission) =>
    `Dataset ${name ?? '**MESSAGE**'} from ${from.user} on ${from.node}`,
  explanation: 'This is what the XMIT file holds.',
  action: 'None.',
});

export const restored = defineMessage({
  id: 'INMR001I',
  text: (name: string) => `Restore successful to dataset '${name}'`,
  explanation: 'The contents of the XMIT file are in the data set.',
  action: 'None.',
});

/** Nothing is logged or notified, so those options are as good as done. */
const TRANSMIT_GRAMMAR = {
  DATASET: 'DA DS DSN DSNAME()',
  DDNAME: 'DD FILE()',
  MEMBERS: 'MEM MEMBER()',
  OUTDATASET: 'OUTDA OUTDS OUTDSN OUTDSNAME()',
  OUTFILE: 'OUTDD OUTDDNAME()',
  PDS: '',
  SEQUENTIAL: 'SEQ',
  NOLOG: '',
  NONOTIFY: '',
  NOEPILOG: '',
  NOPROLOG: '',
};

export const TRANSMIT: Command = {
  name: 'TRANSMIT',
  abbreviations: 'XMIT',
  *run(context, [addressee, ...rest]) {
    const { task, dataSets } = context;
    const to = (addressee?.list?.[0] ?? addressee ?? missing('NODE.USER')).word;
    const keywords = new Keywords<string>(rest, TRANSMIT_GRAMMAR);
    const { name, contents } = yield* whatToSend(context, keywords);
    const [user, node = LOCAL_NODE] = to.split(/[./]/).reverse();
    const from = { node: LOCAL_NODE, user: task.space.job?.userId ?? '' };
    const file = writeXmit({ from, to: { node, user }, name, contents }, task.system.now());
    const cards = splitBytes(file, CARD_LENGTH);
    const target = keywords.term('OUTDATASET');
    const targetName = target && nameOf(context, splitMember(target).term);
    if (targetName && !dataSets.catalog.resolve(targetName)) {
      claimName(task, targetName);
      const tracks = Math.ceil(cards.length / CARDS_PER_TRACK);
      const space = { unit: 'TRK', primary: tracks, secondary: tracks } as const;
      dataSets.create(targetName, { attributes: { ...CARDS, dsorg: 'PS', blksize: 3120 }, space });
    }
    yield* withFile(context, keywords, 'OUT', function* (to) {
      const output = yield* opened(context, to, openOutput(task, to.ddName, { attributes: CARDS }));
      yield* output.writeAll(cards);
      yield* output.close();
    });
    context.print(sent.line({ cards: cards.length, to }));
    return 0;
  },
};

function* whatToSend(
  context: CommandContext,
  keywords: Keywords<string>,
): Service<{ name: string; contents: Contents }> {
  const { task, dataSets } = context;
  const ddName =
    keywords.which('DATASET', 'DDNAME') === 'DDNAME' ? keywords.required('DDNAME').word : undefined;
  const [described] = ddName === undefined ? [] : describeDd(task, ddName);
  if (ddName !== undefined && !described?.dataSet?.isPartitioned) {
    const input = yield* openInput(task, ddName);
    const contents = {
      kind: 'sequential',
      attributes: input.attributes,
      records: yield* input.readAll(),
    } as const;
    return { name: described.name, contents };
  }
  const given = described ?? namedBy(context, keywords);
  requireAccess(task, given.name, 'READ');
  if (given.member !== undefined && keywords.which('PDS', 'SEQUENTIAL') === 'SEQUENTIAL') {
    const records = dataSets.readRecords(given.name, given.member);
    const { attributes } = dataSets.require(given.name);
    return { name: given.name, contents: { kind: 'sequential', attributes, records } };
  }
  const members = given.member ? [given.member] : keywords.list('MEMBERS')?.map(({ word }) => word);
  return { name: given.name, contents: contentsOfDataSet(dataSets, given.name, members) };
}

function namedBy(
  context: CommandContext,
  keywords: Keywords<string>,
): { name: string; member?: string } {
  const { term, member } = splitMember(keywords.required('DATASET'));
  return { name: nameOf(context, term), member };
}

/** The second line of a TSO RECEIVE, which says where the data goes, is part of the command here. */
const RECEIVE_GRAMMAR = {
  INDATASET: 'INDA INDS INDSN INDSNAME()',
  INFILE: 'INDD INDDNAME()',
  DATASET: 'DA DS DSN DSNAME()',
  VOLUME: 'VOL()',
  RESTORE: '',
  NONAMES: '',
};

export const RECEIVE: Command = {
  name: 'RECEIVE',
  abbreviations: '',
  *run(context, operands) {
    const { task, dataSets, prefix } = context;
    const keywords = new Keywords<string>(operands, RECEIVE_GRAMMAR);
    const transmission = yield* withFile(context, keywords, 'IN', (file) =>
      readFile(context, file),
    );
    context.print(arriving.line(transmission));
    for (const line of transmission.message ?? []) context.print(fromEbcdic(line));
    const usual = transmission.name?.replace(
      /^[^.]+/,
      () => prefix ?? task.space.job?.userId ?? '',
    );
    const { name, member } =
      keywords.has('DATASET') || !usual ? namedBy(context, keywords) : { name: usual };
    claimName(task, name);
    storeContents(dataSets, transmission.contents, name, {
      member,
      volser: keywords.term('VOLUME')?.word,
    });
    context.print(restored.line(name));
    return 0;
  },
};

function* readFile(context: CommandContext, file: File): Service<Transmission> {
  const input = yield* opened(context, file, openInput(context.task, file.ddName));
  return readXmit(concatBytes(yield* input.readAll()));
}
