/** What the IPL has learnt from the operator, PARMLIB and the catalog. It lasts until the next IPL. */
import { DiskDrive } from '../../devices/disk/disk-drive.ts';
import type { Machine } from '../../devices/machine.ts';
import { DataSets } from '../data/data-sets.ts';
import type { DiskDataSet } from '../data/disk/disk-data-set.ts';
import { Library } from '../data/disk/library.ts';
import { IPL_VOLUME } from '../data/names.ts';
import { Volume } from '../data/volume/volume.ts';
import { describeModule, type FoundModule, readModule } from '../programs/fetch.ts';
import { Abend } from '../services/abend.ts';
import type { HostProgram } from '../services/host-program.ts';
import { badParameter } from './messages.ts';
import { BadStatement, listOf, Parmlib, splitOperands } from './parmlib.ts';
import { SavedLpa } from './saved-lpa.ts';
import { MEMBER_PREFIXES, type MemberKeyword, SystemParameters } from './system-parameters.ts';

function firstOfEachName(modules: readonly FoundModule[]): FoundModule[] {
  const names = modules.map(({ entry }) => entry.name);
  return modules.filter((_, index) => names.indexOf(names[index]) === index);
}

export interface IplOptions {
  iplDevice: number;
  programs: readonly HostProgram[];
  /** Tells this release from others. Without it, every IPL is as if with CLPA. */
  release?: string;
}

export class Configuration {
  readonly iplDevice: number;
  readonly dataSets: DataSets;
  readonly parmlib: Parmlib;
  readonly parameters: SystemParameters;
  readonly programs: ReadonlyMap<string, HostProgram>;
  readonly linkList: DiskDataSet[];
  readonly linkPackModules: FoundModule[];
  /** Each is a data set name, a blank and a volume serial. */
  readonly apfList: string[] = [];

  /** Throws a BadStatement for a bad reply, and a DataSetError if the system cannot do without something. */
  constructor(
    machine: Machine,
    options: IplOptions,
    reply: string,
    /** Told why, when the system stops for a failure. */
    readonly onFailure: (why: string) => void,
  ) {
    const { iplDevice, programs, release } = options;
    this.iplDevice = iplDevice;
    const disks = machine.subchannels
      .all()
      .flatMap(({ device }) => (device instanceof DiskDrive ? [device.volume] : []));
    const iplVolser = Volume.mount((machine.device(iplDevice) as DiskDrive).volume)!.volser;
    this.dataSets = new DataSets(disks, { iplVolser, now: () => new Date(machine.now() / 1000) });
    this.parmlib = new Parmlib(this.dataSets);
    this.parameters = new SystemParameters(this.parmlib, reply);
    this.programs = new Map(programs.map((program) => [program.name, program]));
    this.linkList = this.readLibraryList('LNK', 'SYS1.LINKLIB');
    this.linkPackModules = this.readLinkPackModules(new SavedLpa(this.dataSets, release));
    this.forEachLine('APF', (line) => {
      const [name, volser, ...rest] = splitOperands(line);
      if (!volser || rest.length > 0) throw new BadStatement('GIVE A DATA SET NAME AND A VOLUME');
      this.apfList.push(`${name} ${volser === IPL_VOLUME ? iplVolser : volser}`);
    });
  }

  get maxUsers(): number {
    return this.parameters.maxUsers;
  }

  isApf({ name, volume }: DiskDataSet): boolean {
    return this.apfList.includes(`${name} ${volume.volser}`);
  }

  forEachLine(keyword: MemberKeyword, use: (line: string) => void): void {
    this.parmlib.forEachLine(
      MEMBER_PREFIXES[keyword],
      this.parameters.suffixes[keyword] ?? [],
      use,
    );
  }

  forEachOperand(keyword: MemberKeyword, use: (operand: string) => void): void {
    this.parmlib.forEachOperand(
      MEMBER_PREFIXES[keyword],
      this.parameters.suffixes[keyword] ?? [],
      use,
    );
  }

  private findLibrary(name: string): DiskDataSet {
    const dataSet = this.dataSets.find(name);
    if (!dataSet?.isPartitioned) throw new BadStatement('IT IS NOT A CATALOGED LIBRARY');
    return dataSet;
  }

  private readLibraryList(keyword: MemberKeyword, first: string): DiskDataSet[] {
    const libraries = new Set([this.dataSets.require(first)]);
    this.forEachOperand(keyword, (name) => libraries.add(this.findLibrary(name)));
    return [...libraries];
  }

  /** The modules of IEALPAxx come first, and so take the place of any of the same names. */
  private readLinkPackModules(saved: SavedLpa): FoundModule[] {
    const kept = this.parameters.createsLpa ? undefined : saved.modules();
    const pageable = kept ?? this.readLpaLibraries();
    if (!kept) saved.save(pageable);
    return firstOfEachName([...this.readModifiedLpa(), ...pageable]);
  }

  private readLpaLibraries(): FoundModule[] {
    const modules = this.readLibraryList('LPA', 'SYS1.LPALIB').flatMap((dataSet) => {
      const library = new Library(dataSet);
      return library.entries().map((entry) => ({ library, entry, isApf: true }));
    });
    return firstOfEachName(modules.filter((found) => this.isLoadable(found)));
  }

  private readModifiedLpa(): FoundModule[] {
    const modules: FoundModule[] = [];
    this.forEachLine('MLPA', (line) => {
      const match = /^INCLUDE +LIBRARY\((.+?)\) +MODULES(\(.+\))$/.exec(line);
      if (!match) throw new BadStatement('WRITE INCLUDE LIBRARY(NAME) MODULES(A,B) ON ONE LINE');
      const library = new Library(this.findLibrary(match[1]));
      for (const name of listOf(match[2])) {
        const entry = library.find(name);
        if (!entry) throw new BadStatement(`${name} IS NOT IN THE LIBRARY`);
        modules.push({ library, entry, isApf: true });
      }
    });
    return modules.filter((found) => this.isLoadable(found));
  }

  /** One bad member must not stop the IPL. */
  private isLoadable(found: FoundModule): boolean {
    try {
      readModule(found, describeModule(found).length);
      return true;
    } catch (error) {
      if (!(error instanceof Abend)) throw error;
      const where = found.library.dataSet.name;
      this.parmlib.messages.push(
        badParameter.line({ where, text: found.entry.name, why: 'IT IS NOT A LOAD MODULE' }),
      );
      return false;
    }
  }
}
