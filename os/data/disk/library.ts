/** A partitioned data set: members, found through a directory. */
import { toEbcdic } from '../../../cpu/encoding/ebcdic.ts';
import { DataSetError } from '../errors.ts';
import { isMemberName, MEMBER_NAME_LENGTH } from '../names.ts';
import { blocksOfRecords, recordsOfBlocks } from '../records/blocking.ts';
import type { Space } from '../volume/space.ts';
import { type Block, BlockWriter, endPosition, readBlocks } from './blocks.ts';
import { Directory, formatDirectory, mergeEntries } from './directory.ts';
import { decodeEntry, type DirectoryEntry, encodeEntry } from './directory-entry.ts';
import type { DiskDataSet } from './disk-data-set.ts';
import { reorganize } from './reorganize.ts';

export type NewEntry = Pick<DirectoryEntry, 'name' | 'ttr'> & Partial<DirectoryEntry>;

export interface LibraryOptions {
  /** Never run out of directory blocks or space while the volume has room, and reuse dead space. */
  grow?: boolean;
  /** False to leave committing to the caller, who has many changes to make. */
  commit?: boolean;
  /** Its secondary quantity overrides the label's. */
  space?: Space;
}

/** With less than this share of its tracks unused, a library that manages itself is compressed. */
const LOW_SPACE = 0.25;

export class Library {
  readonly directory: Directory;

  constructor(
    readonly dataSet: DiskDataSet,
    private readonly options: LibraryOptions = {},
  ) {
    if (!dataSet.isPartitioned) {
      throw new DataSetError('wrong-organization', `${dataSet.name} is not partitioned.`);
    }
    this.directory = new Directory(dataSet);
  }

  /** In order of name. */
  entries(): DirectoryEntry[] {
    return this.directory.entries().map(decodeEntry);
  }

  find(name: string): DirectoryEntry | undefined {
    const bytes = this.directory.find(name);
    return bytes && decodeEntry(bytes);
  }

  require(name: string): DirectoryEntry {
    const entry = this.find(name);
    if (entry) return entry;
    throw new DataSetError('no-such-member', `${this.dataSet.name} has no member ${name}.`);
  }

  /** Copies of a member's blocks. */
  readBlocks(member: string | DirectoryEntry): Block[] {
    const { ttr } = typeof member === 'string' ? this.require(member) : member;
    return Array.from(readBlocks(this.dataSet, ttr), (block) => ({
      ttr: block.ttr,
      key: block.key.slice(),
      data: block.data.slice(),
    }));
  }

  readRecords(member: string | DirectoryEntry): Uint8Array[] {
    return [...recordsOfBlocks(this.readBlocks(member), this.dataSet.attributes)];
  }

  /** Adds or replaces a member. If that fails, the old copy is still there. */
  writeRecords(name: string, records: Iterable<Uint8Array>, userData?: Uint8Array): void {
    requireMemberName(name);
    const blocks = blocksOfRecords(records, this.dataSet.attributes);
    const writer = this.newMember();
    for (const block of blocks) writer.write(block);
    this.stow([{ name, ttr: writer.endMember(), userData }]);
  }

  /** A writer at the end of the library. Write blocks, call `endMember`, then `stow`, without waiting. */
  newMember(): BlockWriter {
    const { dataSet } = this;
    if (dataSet.writers > 0) {
      throw new DataSetError('in-use', `Another program is writing to ${dataSet.name}.`);
    }
    this.reclaimSpace();
    const { grow, space } = this.options;
    const makeRoom = (): void =>
      grow ? dataSet.growTo(dataSet.tracks + 1) : dataSet.extend(space);
    return new BlockWriter(dataSet, endPosition(dataSet), makeRoom);
  }

  /** Enters members and aliases, replacing any of the same names, and removes others: all or none. */
  stow(entries: readonly NewEntry[], removed: readonly string[] = []): void {
    const stored = entries.map(({ name, ttr, alias = false, userData, userTtrs = 0 }) =>
      encodeEntry({ name, ttr, alias, userData: userData ?? new Uint8Array(0), userTtrs }),
    );
    try {
      this.directory.change(stored, removed);
    } catch (error) {
      const isFull = error instanceof DataSetError && error.problem === 'directory-full';
      if (!isFull || !this.mayMoveMembers) throw error;
      const gone = removed.map((name) => toEbcdic(name, MEMBER_NAME_LENGTH));
      const all = mergeEntries(this.directory.entries(), stored, gone).map(decodeEntry);
      reorganize(this.dataSet, all, 2 * this.directory.blockCount);
    }
    this.commit();
  }

  remove(name: string): void {
    this.require(name);
    this.stow([], [name]);
  }

  rename(name: string, newName: string): void {
    requireMemberName(newName);
    const entry = this.require(name);
    if (this.find(newName)) {
      const text = `${this.dataSet.name} already has a member ${newName}.`;
      throw new DataSetError('duplicate-member', text);
    }
    this.stow([{ ...entry, name: newName }], [name]);
  }

  /** Removes every member. */
  clear(): void {
    formatDirectory(this.dataSet, this.directory.blockCount);
    this.commit();
  }

  /** Squeezes out the space of replaced and deleted members. It changes their TTRs. */
  compress(directoryBlocks = this.directory.blockCount): void {
    reorganize(this.dataSet, this.entries(), directoryBlocks);
    this.commit();
  }

  /** What DSNTYPE=LIBRARY does before a member is written, so that it never needs compressing. */
  reclaimSpace(): void {
    const { dataSet } = this;
    const isLow = dataSet.tracks - dataSet.usedTracks <= dataSet.tracks * LOW_SPACE;
    if (isLow && this.mayMoveMembers && this.hasDeadSpace()) this.compress();
  }

  /** A program that is reading holds TTRs, which must stay right. */
  private get mayMoveMembers(): boolean {
    const { dataSet } = this;
    return (this.options.grow === true || dataSet.dscb.DS1PDSE) && dataSet.readers === 0;
  }

  /** Every member ends with a mark, so there are more marks than members once one is dead. */
  private hasDeadSpace(): boolean {
    const { dataSet } = this;
    let marks = 0;
    for (let relative = 0; relative < dataSet.usedTracks; relative++) {
      const track = dataSet.volume.disk.track(dataSet.volumeTrack(relative)!);
      for (let position = 1; position < track.recordCount; position++) {
        if (track.dataLength(position) === 0) marks++;
      }
    }
    const members = new Set(this.entries().map((entry) => entry.ttr));
    return marks > members.size + 1;
  }

  private commit(): void {
    if (this.options.commit !== false) this.dataSet.volume.commit();
  }
}

function requireMemberName(name: string): void {
  if (isMemberName(name)) return;
  const rule = 'use 1 to 8 capital letters, digits, @, # or $, and no digit first';
  throw new DataSetError('bad-name', `${name} is not a valid member name: ${rule}.`);
}
