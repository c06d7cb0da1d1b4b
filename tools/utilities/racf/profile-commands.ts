/** The RACF commands for profiles and their access lists. */
import {
  type Access,
  ACCESS_LEVELS,
  coveringProfile,
  type Database,
  type Profile,
  RESOURCE_CLASSES,
} from '../../../os/security/profiles.ts';
import { SecurityError } from '../../../os/security/security.ts';
import type { Command } from '../idcams/command.ts';
import { patternOf } from '../idcams/names.ts';
import { Keywords, missing } from '../idcams/syntax/keywords.ts';
import type { Term } from '../idcams/syntax/terms.ts';
import { racfCommand, type RacfContext, termsOf } from './command.ts';

interface Named {
  resourceClass: string;
  name: string;
}

/** GENERIC says nothing that the name does not, since there are no profiles tied to a volume. */
const PROFILE_GRAMMAR = { UACC: '()', OWNER: '()', GENERIC: 'GEN' };

function oneOf<Word extends string>(words: readonly Word[], { word }: Term): Word {
  const found = words.find((candidate) => word !== '' && candidate.startsWith(word));
  if (found) return found;
  throw new SecurityError(`${word} is not one of ${words.join(', ')}.`);
}

function accessIn(term: Term | undefined): Access | undefined {
  return term && oneOf(ACCESS_LEVELS, term);
}

function named(context: RacfContext, resourceClass: string, term: Term): Named {
  // Only the names of data sets get the user's prefix.
  const name = patternOf(
    resourceClass === 'DATASET' ? context : { ...context, prefix: undefined },
    term,
  );
  return { resourceClass, name };
}

function find({ profiles }: Database, { resourceClass, name }: Named): Profile | undefined {
  return profiles.find(
    (profile) => profile.resourceClass === resourceClass && profile.name === name,
  );
}

function profileIn(database: Database, wanted: Named): Profile {
  const profile = find(database, wanted);
  if (profile) return profile;
  throw new SecurityError(`There is no profile ${wanted.name} in class ${wanted.resourceClass}.`);
}

/** Users administer the data sets under their own prefix, and the profiles that they own. */
function mayAdminister({ issuer, security }: RacfContext, wanted: Named): boolean {
  const isOwnPrefix = wanted.resourceClass === 'DATASET' && wanted.name.split('.')[0] === issuer.id;
  return issuer.special || isOwnPrefix || find(security.database, wanted)?.owner === issuer.id;
}

type Change = (database: Database, wanted: Named, operands: Term[], context: RacfContext) => void;

function changeEach(
  context: RacfContext,
  resourceClass: string,
  [first, ...operands]: Term[],
  change: Change,
): void {
  context.security.change((database) => {
    for (const term of termsOf(first, 'PROFILE NAME')) {
      const wanted = named(context, resourceClass, term);
      if (!mayAdminister(context, wanted))
        throw new SecurityError(`You do not own ${wanted.name}.`);
      change(database, wanted, operands, context);
    }
  });
}

const alter: Change = (database, wanted, operands) => {
  const keywords = new Keywords(operands, PROFILE_GRAMMAR);
  const profile = profileIn(database, wanted);
  profile.universalAccess = accessIn(keywords.term('UACC')) ?? profile.universalAccess;
  profile.owner = keywords.term('OWNER')?.word ?? profile.owner;
};

const add: Change = (database, wanted, operands, context) => {
  if (find(database, wanted)) throw new SecurityError(`${wanted.name} is already defined.`);
  database.profiles.push({
    ...wanted,
    owner: context.issuer.id,
    universalAccess: 'NONE',
    accessList: {},
  });
  alter(database, wanted, operands, context);
};

const remove: Change = (database, wanted, operands) => {
  new Keywords(operands, { GENERIC: 'GEN' });
  database.profiles.splice(database.profiles.indexOf(profileIn(database, wanted)), 1);
};

function forDataSets(name: string, abbreviation: string, change: Change): Command {
  return racfCommand(name, abbreviation, (context, operands) =>
    changeEach(context, 'DATASET', operands, change),
  );
}

function forClass(name: string, abbreviation: string, change: Change): Command {
  return racfCommand(name, abbreviation, (context, [first, ...operands]) => {
    changeEach(context, oneOf(RESOURCE_CLASSES, first ?? missing('CLASS')), operands, change);
  });
}

const PERMIT = racfCommand('PERMIT', 'PE', (context, [first, ...operands]) => {
  const keywords = new Keywords(operands, {
    ID: '()',
    ACCESS: 'AC()',
    DELETE: '',
    CLASS: 'CL()',
    GENERIC: 'GEN',
  });
  const resourceClass = oneOf(RESOURCE_CLASSES, keywords.term('CLASS') ?? { word: 'DATASET' });
  changeEach(context, resourceClass, [first], (database, wanted) => {
    const { accessList } = profileIn(database, wanted);
    for (const { word: id } of keywords.list('ID') ?? missing('ID')) {
      const exists =
        id === '*' || database.groups.includes(id) || database.users.some((user) => user.id === id);
      if (!exists) throw new SecurityError(`There is no user or group ${id}.`);
      if (keywords.which('ACCESS', 'DELETE') === 'DELETE') delete accessList[id];
      else accessList[id] = accessIn(keywords.term('ACCESS')) ?? 'READ';
    }
  });
});

function listProfile(context: RacfContext, profile: Profile, withAccessList: boolean): void {
  const { security, issuer, print } = context;
  const yours = security.accessOf(issuer.id, profile.resourceClass, profile.name);
  print(
    `INFORMATION FOR ${profile.resourceClass} ${profile.name}${/[*%]/.test(profile.name) ? ' (G)' : ''}`,
  );
  print(' OWNER     UNIVERSAL ACCESS  YOUR ACCESS');
  print(` ${profile.owner.padEnd(10)}${profile.universalAccess.padEnd(18)}${yours}`);
  if (!withAccessList || !mayAdminister(context, profile)) return;
  print(' ID        ACCESS');
  for (const [id, access] of Object.entries(profile.accessList))
    print(` ${id.padEnd(10)}${access}`);
}

/** A name that has no profile of its own lists the one that covers it. */
function listCovering(context: RacfContext, wanted: Named, withAccessList: boolean): void {
  const { database } = context.security;
  const profile =
    find(database, wanted) ?? coveringProfile(database.profiles, wanted.resourceClass, wanted.name);
  listProfile(context, profile ?? profileIn(database, wanted), withAccessList);
}

const LISTDSD = racfCommand('LISTDSD', 'LD', (context, operands) => {
  const keywords = new Keywords(operands, {
    DATASET: 'DA()',
    ID: '()',
    PREFIX: '()',
    ALL: '',
    AUTHUSER: '',
    GENERIC: 'GEN',
  });
  const withAccessList = keywords.has('ALL') || keywords.has('AUTHUSER');
  const selector = keywords.which('DATASET', 'ID', 'PREFIX');
  if (selector === 'DATASET') {
    for (const term of keywords.list(selector) ?? [])
      listCovering(context, named(context, 'DATASET', term), withAccessList);
    return;
  }
  const word = selector ? keywords.required(selector).word : context.issuer.id;
  const start = selector === 'PREFIX' ? word : `${word}.`;
  const profiles = context.security.database.profiles.filter(
    ({ resourceClass, name }) => resourceClass === 'DATASET' && name.startsWith(start),
  );
  if (profiles.length === 0) throw new SecurityError(`No profile starts with ${start}`);
  for (const profile of profiles) listProfile(context, profile, withAccessList);
});

const RLIST = racfCommand('RLIST', 'RL', (context, [first, second, ...operands]) => {
  const keywords = new Keywords(operands, { ALL: '', AUTHUSER: '' });
  const resourceClass = oneOf(RESOURCE_CLASSES, first ?? missing('CLASS'));
  for (const term of termsOf(second, 'PROFILE NAME')) {
    listCovering(
      context,
      named(context, resourceClass, term),
      keywords.has('ALL') || keywords.has('AUTHUSER'),
    );
  }
});

const SETROPTS = racfCommand('SETROPTS', 'SETR', ({ print }, operands) => {
  new Keywords(operands, { GENERIC: '()', RACLIST: '()', REFRESH: '' });
  print('PROFILES TAKE EFFECT AT ONCE; THERE IS NOTHING TO REFRESH');
});

export const PROFILE_COMMANDS: readonly Command[] = [
  forDataSets('ADDSD', 'AD', add),
  forDataSets('ALTDSD', 'ALD', alter),
  forDataSets('DELDSD', 'DD', remove),
  forClass('RDEFINE', 'RDEF', add),
  forClass('RALTER', 'RALT', alter),
  forClass('RDELETE', 'RDEL', remove),
  PERMIT,
  LISTDSD,
  RLIST,
  SETROPTS,
];
