/** The RACF commands, as TSO commands. */
import { PROFILE_COMMANDS } from '../../utilities/racf/profile-commands.ts';
import { USER_COMMANDS } from '../../utilities/racf/user-commands.ts';
import type { TsoCommand } from '../command.ts';
import { fromIdcams, type CommandHelp } from './catalog.ts';

const USER_OPERANDS = "userid NAME('name') PASSWORD('text') SPECIAL OPERATIONS";

const HELP: CommandHelp = {
  ADDUSER: ['RACF: add a user', USER_OPERANDS],
  ALTUSER: ['RACF: change a user', `${USER_OPERANDS} REVOKE|RESUME`],
  DELUSER: ['RACF: remove a user', 'userid'],
  LISTUSER: ['RACF: show a user', 'userid'],
  PASSWORD: ['RACF: change your own password', "PASSWORD('old' 'new')"],
  ADDGROUP: ['RACF: add a group', 'group'],
  CONNECT: ['RACF: put a user in a group', 'userid GROUP(group)'],
  REMOVE: ['RACF: take a user out of a group', 'userid GROUP(group)'],
  ADDSD: ['RACF: add a profile for data sets', 'profile UACC(access)'],
  ALTDSD: ['RACF: change a profile for data sets', 'profile UACC(access)'],
  DELDSD: ['RACF: remove a profile for data sets', 'profile'],
  LISTDSD: ['RACF: show profiles for data sets', 'DATASET(profile)'],
  RDEFINE: ['RACF: add a profile of another class', 'class profile UACC(access)'],
  RALTER: ['RACF: change a profile of another class', 'class profile UACC(access)'],
  RDELETE: ['RACF: remove a profile of another class', 'class profile'],
  RLIST: ['RACF: show profiles of another class', 'class profile'],
  PERMIT: [
    'RACF: give users access under a profile',
    'profile CLASS(class) ID(userid ...) ACCESS(access)|DELETE',
  ],
  SETROPTS: ['RACF: accepted, but changes take effect without it', 'REFRESH'],
};

export const SECURITY_COMMANDS: readonly TsoCommand[] = [...USER_COMMANDS, ...PROFILE_COMMANDS].map(
  (command) => fromIdcams(command, HELP),
);
