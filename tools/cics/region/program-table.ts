/** The programs and map sets of a region. Each is loaded once, and stays until NEWCOPY. */
import { AllocationError } from '../../../os/data/allocation/allocation-error.ts';
import { allocationOf, findDd } from '../../../os/data/allocation/job-allocation.ts';
import { openLibraries } from '../../../os/data/host/libraries.ts';
import type { Service } from '../../../os/services/service.ts';
import type { LoadedModule, Task } from '../../../os/services/task.ts';
import { readMapSet, type PhysicalMap } from '../bms/physical-map.ts';
import { raise } from '../language/conditions.ts';
import { dataSetsOf, type Definition } from '../resources/definitions.ts';
import { CommandError } from '../resources/statements.ts';
import { TaskAbend } from './messages.ts';

const STATIC_DD = 'DFHRPL';
/** DFHRPL's place among the LIBRARY resources, and the default for theirs. */
const STATIC_RANKING = 10;
const DEFAULT_RANKING = 50;

export interface Program {
  name: string;
  isMapSet: boolean;
  enabled: boolean;
  module?: LoadedModule;
  maps?: Map<string, PhysicalMap>;
  /** How many tasks are in it now, and how often it has been used. */
  users: number;
  uses: number;
}

export class ProgramTable {
  readonly programs = new Map<string, Program>();
  readonly libraries = new Map<string, Definition>();
  /** The concatenation of DFHRPL and every LIBRARY, in the order of search. */
  ddName?: string;

  constructor(private readonly regionTask: Task) {
    if (findDd(regionTask, STATIC_DD)) this.ddName = STATIC_DD;
  }

  install({ type, name, attributes }: Definition): void {
    const program = this.programs.get(name) ?? { name, users: 0, uses: 0 };
    this.programs.set(
      name,
      Object.assign(program, {
        isMapSet: type === 'MAPSET',
        enabled: attributes.STATUS !== 'DISABLED',
      }),
    );
  }

  /** An earlier concatenation stays allocated, since running tasks may still search it. */
  installLibrary(definition: Definition): void {
    const { regionTask } = this;
    const libraries = [...new Map(this.libraries).set(definition.name, definition).values()];
    const ranked = [
      {
        ranking: STATIC_RANKING,
        names: findDd(regionTask, STATIC_DD)?.map(({ name }) => name) ?? [],
      },
      ...libraries
        .filter(({ attributes }) => attributes.STATUS !== 'DISABLED')
        .map((library) => ({
          ranking: Number(library.attributes.RANKING ?? DEFAULT_RANKING),
          names: dataSetsOf(library),
        })),
    ];
    const names = [
      ...new Set(
        ranked.sort((left, right) => left.ranking - right.ranking).flatMap((entry) => entry.names),
      ),
    ];
    try {
      const requests = names.map(
        (name) => ({ kind: 'dataset', ddName: '', name, status: 'SHR' }) as const,
      );
      if (requests.length > 0)
        this.ddName = allocationOf(regionTask)?.allocate(regionTask, ...requests);
    } catch (error) {
      if (!(error instanceof AllocationError)) throw error;
      throw new CommandError(`${dataSetsOf(definition).join(', ')}: ${error.message}`);
    }
    this.libraries.set(definition.name, definition);
  }

  private isInLibrary(name: string): boolean {
    return (
      this.ddName !== undefined &&
      /^[A-Z@#$][A-Z0-9@#$]*$/.test(name) &&
      openLibraries(this.regionTask, this.ddName).find(name) !== undefined
    );
  }

  /** A module that has no definition gets one, as under CICS's program autoinstall. */
  find(name: string, isMapSet = false): Program | undefined {
    if (!this.programs.has(name) && this.isInLibrary(name))
      this.programs.set(name, { name, isMapSet, enabled: true, users: 0, uses: 0 });
    return this.programs.get(name);
  }

  /** Raises PGMIDERR if it cannot be had. */
  *load(name: string, isMapSet = false): Service<Program & { module: LoadedModule }> {
    const program =
      this.find(name, isMapSet) ??
      raise('PGMIDERR', 1, `${name} is not defined, and is in no library of the region.`);
    if (!program.enabled) raise('PGMIDERR', 2, `${name} is disabled.`);
    if (!program.module && !this.isInLibrary(name))
      raise('PGMIDERR', 3, `${name} is defined, but is in no library of the region.`);
    const module = (program.module ??= yield* this.regionTask.load(name, this.ddName));
    program.uses++;
    return Object.assign(program, { module });
  }

  *mapOf(mapSet: string, name: string): Service<PhysicalMap> {
    const program = yield* this.load(mapSet, true);
    program.maps ??= readMapSet(
      this.regionTask.systemStorage.read(program.module.origin, program.module.length),
    );
    const map = program.maps?.get(name);
    if (map) return map;
    throw new TaskAbend(
      'ABM0',
      program.maps ? `Map set ${mapSet} has no map ${name}.` : `${mapSet} is not a map set.`,
    );
  }

  /** The next use loads the module again. */
  newCopy(program: Program): void {
    if (program.users > 0) throw new CommandError(`${program.name} is in use.`);
    if (!this.isInLibrary(program.name))
      throw new CommandError(`${program.name} is in no library of the region.`);
    if (program.module) this.regionTask.delete(program.name);
    program.module = undefined;
    program.maps = undefined;
  }
}
