/** Holds users to their TRACKS and WORK limits, whichever way a data set is made or extended. */
import { dataSetsOf } from '../data/data-management.ts';
import { DataSetError } from '../data/errors.ts';
import { isTemporaryName } from '../data/names.ts';
import type { Component, System } from '../services/system.ts';
import { limitsOf, USER_LIMITS_MEMBER } from './user-limits.ts';

/** A temporary name starts with a date, a time, RA000 and the name of its job. */
const JOB_QUALIFIERS = 4;

/** `isUser` tells a user's id from a first qualifier such as SYS1, which has no limit. */
export function diskQuota(isUser: (system: System, id: string) => boolean): Component {
  return {
    name: 'QUOTA',
    *start({ system }) {
      for (const volume of dataSetsOf(system).volumes) {
        volume.checkQuota = (name, tracks) =>
          check(system, name, tracks, (id) => isUser(system, id));
      }
    },
  };
}

function check(
  system: System,
  name: string,
  tracks: number,
  isUser: (id: string) => boolean,
): void {
  const isTemporary = isTemporaryName(name);
  const qualifiers = name.split('.').slice(0, isTemporary ? JOB_QUALIFIERS : 1);
  const user = isTemporary ? ownerOfJob(system, qualifiers.at(-1)!) : qualifiers[0];
  if (user === undefined || !isUser(user)) return;
  const keyword = isTemporary ? 'WORK' : 'TRACKS';
  const limit = limitsOf(system, user)[keyword];
  if (limit === Infinity) return;
  const prefix = `${qualifiers.join('.')}.`;
  const used = dataSetsOf(system)
    .volumes.flatMap((volume) => volume.list())
    .filter((dataSet) => `${dataSet.name}.`.startsWith(prefix))
    .reduce((sum, dataSet) => sum + dataSet.tracks, 0);
  if (used + tracks <= limit) return;
  const what = isTemporary ? "A job's temporary data sets" : `The data sets of ${user}`;
  const facts = `${used} are in use, and ${tracks} more are asked for`;
  throw new DataSetError(
    'volume-full',
    `${what} may have ${limit} tracks (${keyword} in ${USER_LIMITS_MEMBER}); ${facts}.`,
  );
}

function ownerOfJob(system: System, jobName: string): string | undefined {
  return system.addressSpaces.find(({ job }) => job?.jobName === jobName)?.job?.userId;
}
