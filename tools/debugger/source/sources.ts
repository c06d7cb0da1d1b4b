/** Finds the source of a control section: in the user's files, in the section itself, or in SYS1.SOURCE. */
import { trimmedFromEbcdic } from '../../../cpu/encoding/ebcdic.ts';
import type { DataSets } from '../../../os/data/data-sets.ts';
import { assemble } from '../../assembler/assemble.ts';
import type { Program, Source } from '../../system/run/sources.ts';
import { cobolListing } from './cobol-listing.ts';
import {
  LINE_TABLES_MEMBER,
  lineTablesOf,
  listingOf,
  readLineTables,
  SOURCE_LIBRARY,
  type LineTable,
} from './line-table.ts';
import { sourceText, type Listing, type SourceText } from './listing.ts';

/** The files that the job's programs are made from. */
export interface UserSources {
  readonly programs: readonly Program[];
  readonly members: ReadonlyMap<string, Source>;
}

const MACRO_LIBRARY = 'SYS1.MACLIB';
const PROGRAM_ID = /^(?!.{6}\*).*\bPROGRAM-ID\s*\.?\s*['"]?([\w@#$-]+)/im;

export class Sources {
  private systemTables: LineTable[] | undefined;
  private userListings: Map<string, Listing> | undefined;

  constructor(
    private readonly dataSets: DataSets,
    private readonly given: UserSources = { programs: [], members: new Map() },
  ) {}

  /** `text` is the section's bytes. */
  ofUser(section: string, text: Uint8Array): Listing | undefined {
    this.userListings ??= this.assembleGiven();
    return (
      cobolListing(text, (name, isCopybook) => this.cobolSource(name, isCopybook)) ??
      this.userListings.get(section)
    );
  }

  ofSystem(section: string): Listing | undefined {
    this.systemTables ??= readLineTables(
      this.dataSets.readRecords(SOURCE_LIBRARY, LINE_TABLES_MEMBER),
    );
    const table = this.systemTables.find((each) => each.section === section);
    const lines = table && this.member(SOURCE_LIBRARY, table.source);
    return lines && listingOf(table, sourceText(`${SOURCE_LIBRARY}(${table.source})`, lines));
  }

  private member(library: string, name: string): string[] | undefined {
    const members = this.dataSets.library(library);
    return members.find(name) && members.readRecords(name).map(trimmedFromEbcdic);
  }

  private cobolSource(name: string, isCopybook: boolean): SourceText | undefined {
    const isNamed = ({ language, lines }: Program): boolean =>
      language === 'COBOL' && PROGRAM_ID.exec(lines.join('\n'))?.[1].toUpperCase() === name;
    const source = isCopybook ? this.given.members.get(name) : this.given.programs.find(isNamed);
    return source && sourceText(source.name, source.lines);
  }

  /** An object deck has no line numbers, so the user's assembler is assembled once more here. */
  private assembleGiven(): Map<string, Listing> {
    const library = (name: string): string[] | undefined =>
      this.given.members.get(name)?.lines ?? this.member(MACRO_LIBRARY, name);
    const listings = new Map<string, Listing>();
    for (const { language, name, lines } of this.given.programs) {
      if (language !== 'assembler') continue;
      for (const table of lineTablesOf(assemble(lines, { library }), name)) {
        listings.set(table.section, listingOf(table, sourceText(name, lines)));
      }
    }
    return listings;
  }
}
