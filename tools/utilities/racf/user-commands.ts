/** The RACF commands for users and groups. */
import {
  ADMINISTRATOR,
  attributesOf,
  type Database,
  type User,
} from '../../../os/security/profiles.ts';
import {
  addUser,
  checkNewName,
  SecurityError,
  setPassword,
  userIn,
} from '../../../os/security/security.ts';
import type { Command } from '../idcams/command.ts';
import { Keywords } from '../idcams/syntax/keywords.ts';
import type { Term } from '../idcams/syntax/terms.ts';
import { administer, groupIn, racfCommand, termsOf } from './command.ts';

const USER_GRAMMAR = {
  NAME: 'NA()',
  PASSWORD: 'PA()',
  PHRASE: '()',
  NOPASSWORD: '',
  DFLTGRP: 'DF()',
  SPECIAL: 'SP',
  NOSPECIAL: '',
  OPERATIONS: 'OPER',
  NOOPERATIONS: '',
  REVOKE: '',
  RESUME: '',
  // Every user may use TSO, and no password expires.
  TSO: '()',
  NOEXPIRED: '',
};

function applyKeywords(database: Database, user: User, operands: Term[]): void {
  const keywords = new Keywords(operands, USER_GRAMMAR);
  const choice = (
    on: keyof typeof USER_GRAMMAR,
    off: keyof typeof USER_GRAMMAR,
  ): boolean | undefined => {
    const given = keywords.which(on, off);
    return given === undefined ? undefined : given === on;
  };
  user.name = keywords.term('NAME')?.word ?? user.name;
  user.special = choice('SPECIAL', 'NOSPECIAL') ?? user.special;
  user.operations = choice('OPERATIONS', 'NOOPERATIONS') ?? user.operations;
  user.revoked = choice('REVOKE', 'RESUME') ?? user.revoked;

  const group = keywords.term('DFLTGRP')?.word;
  if (group)
    user.groups = [groupIn(database, group), ...user.groups.filter((each) => each !== group)];
  const secret = keywords.which('PASSWORD', 'PHRASE', 'NOPASSWORD');
  if (secret === 'NOPASSWORD') delete user.passwordHash;
  else if (secret) setPassword(user, keywords.required(secret).word);
}

function describeUser(user: User): string[] {
  const { id, name, groups } = user;
  return [
    `USER=${id}  NAME=${name || 'UNKNOWN'}  DEFAULT-GROUP=${groups[0]}`,
    ` ATTRIBUTES=${attributesOf(user).join(' ') || 'NONE'}`,
    ...groups.map((group) => `  GROUP=${group}`),
  ];
}

/** A command that does the same to each of the names in its first operand. */
function forEachName(
  name: string,
  abbreviation: string,
  work: (database: Database, name: string, operands: Term[]) => void,
): Command {
  return racfCommand(name, abbreviation, (context, [first, ...operands]) => {
    administer(context, (database) => {
      for (const { word } of termsOf(first, 'NAME')) work(database, word, operands);
    });
  });
}

function groupOperand(database: Database, operands: Term[]): string {
  return groupIn(database, new Keywords(operands, { GROUP: '()' }).required('GROUP').word);
}

export const USER_COMMANDS: readonly Command[] = [
  forEachName('ADDUSER', 'AU', (database, id, operands) => {
    applyKeywords(database, addUser(database, id), operands);
  }),
  forEachName('ALTUSER', 'ALU', (database, id, operands) => {
    applyKeywords(database, userIn(database, id), operands);
  }),
  forEachName('DELUSER', 'DU', (database, id, operands) => {
    new Keywords(operands, {});
    if (id === ADMINISTRATOR) throw new SecurityError(`${id} cannot be deleted.`);
    database.users.splice(database.users.indexOf(userIn(database, id)), 1);
    // Whoever is given this id later must not inherit its permits.
    for (const { accessList } of database.profiles) delete accessList[id];
  }),
  forEachName('ADDGROUP', 'AG', (database, name, operands) => {
    new Keywords(operands, {});
    checkNewName(database, name);
    database.groups.push(name);
  }),
  forEachName('CONNECT', 'CO', (database, id, operands) => {
    const user = userIn(database, id);
    user.groups = [...new Set([...user.groups, groupOperand(database, operands)])];
  }),
  forEachName('REMOVE', '', (database, id, operands) => {
    const user = userIn(database, id);
    const group = groupOperand(database, operands);
    if (user.groups[0] === group)
      throw new SecurityError(`${group} is the default group of ${id}.`);
    user.groups = user.groups.filter((each) => each !== group);
  }),

  racfCommand(
    'LISTUSER',
    'LU',
    ({ security: { database }, issuer, print }, [first, ...operands]) => {
      new Keywords(operands, {});
      const named = first ? termsOf(first, 'USER').map(({ word }) => word) : [issuer.id];
      const ids = named.includes('*') ? database.users.map(({ id }) => id) : named;
      if (!issuer.special && ids.some((id) => id !== issuer.id)) {
        throw new SecurityError('Listing other users needs the SPECIAL attribute.');
      }
      for (const id of ids) describeUser(userIn(database, id)).forEach((line) => print(line));
    },
  ),

  racfCommand('PASSWORD', 'PW', ({ security, issuer }, operands) => {
    const keywords = new Keywords(operands, { PASSWORD: '()', PHRASE: '()' });
    const [current, wanted] =
      keywords.list(keywords.which('PASSWORD', 'PHRASE') ?? 'PASSWORD') ?? [];
    if (!wanted) throw new SecurityError('Give PASSWORD(current new).');
    if (!security.verifyPassword(issuer.id, current.word))
      throw new SecurityError('The current password is wrong.');
    security.change((database) => setPassword(userIn(database, issuer.id), wanted.word));
  }),
];
