/**
 * A system's libraries, for translators that cannot wait. The translator is run, what it asked
 * for is fetched, and it is run again, until it asks for nothing new.
 */
import { fromEbcdic } from '../../cpu/encoding/ebcdic.ts';
import type { LibraryReader } from '../../jes/jcl/expansion/libraries.ts';
import type { SystemAccess } from '../system/access/system-access.ts';
import { UserError } from '../system/user-error.ts';

export class FetchedLibraries implements LibraryReader {
  private readonly fetched = new Map<string, string[] | undefined>();
  private readonly wanted = new Map<string, () => Promise<string[]>>();

  constructor(private readonly system: Pick<SystemAccess, 'listMembers' | 'readRecords'>) {}

  memberNames(library: string): string[] | undefined {
    const fetch = async (): Promise<string[]> =>
      (await this.system.listMembers(library)).map(({ name }) => name);
    // Until it is known, an empty library lets a JCLLIB statement pass.
    return this.lookUp(`members ${library}`, fetch, []);
  }

  /** Without a member, a sequential data set. */
  cards(library: string, member?: string): string[] | undefined {
    const fetch = async (): Promise<string[]> =>
      (await this.system.readRecords(library, member)).map(fromEbcdic);
    return this.lookUp(`cards ${library} ${member}`, fetch);
  }

  async settle<Result>(work: () => Result): Promise<Result> {
    for (;;) {
      const result = work();
      if (this.wanted.size === 0) return result;
      for (const [key, fetch] of this.wanted) this.fetched.set(key, await fetch().catch(absent));
      this.wanted.clear();
    }
  }

  private lookUp(
    key: string,
    fetch: () => Promise<string[]>,
    meanwhile?: string[],
  ): string[] | undefined {
    if (this.fetched.has(key)) return this.fetched.get(key);
    this.wanted.set(key, fetch);
    return meanwhile;
  }
}

function absent(error: unknown): undefined {
  if (!(error instanceof UserError)) throw error;
  return undefined;
}
