/** What each value of a FILE STATUS item means, for `greenbar explain`. */
import { defineExplanation } from '../../../loader/messages/catalogue.ts';

const NOTHING = 'Nothing: the statement worked.';

const STATUSES: [status: string, explanation: string, action: string][] = [
  ['00', 'The statement succeeded.', NOTHING],
  ['02', 'The statement succeeded, and another record has the same alternate key.', NOTHING],
  [
    '04',
    'The record that was read is of a length that the FD does not allow for.',
    "Compare the FD with the data set's RECFM and LRECL.",
  ],
  ['05', 'An OPTIONAL file was opened, but is not there. It reads as empty.', NOTHING],
  ['07', 'REEL, UNIT or NO REWIND was used on a file that is not on tape.', NOTHING],
  ['10', 'READ found no next record: this is the end of the file.', 'Handle it with AT END.'],
  [
    '14',
    'The number of the next record is too large for the RELATIVE KEY.',
    'Give the key more digits.',
  ],
  [
    '21',
    'Keys were written out of order, or the prime key changed between READ and REWRITE.',
    'Sort the records by key before loading them, or use ACCESS IS RANDOM.',
  ],
  ['22', 'A record with this key already exists.', 'Handle it with INVALID KEY, or use REWRITE.'],
  ['23', 'No record has this key.', 'Handle it with INVALID KEY. Check that the key was set.'],
  [
    '24',
    'An indexed or relative file is full, or the record number is out of range.',
    'Define the cluster with more space, or check the RELATIVE KEY.',
  ],
  [
    '30',
    'The device or the access method met a permanent error.',
    'See the job log for its message.',
  ],
  ['34', 'A sequential file is full.', 'Give the data set more SPACE.'],
  [
    '35',
    'OPEN found no DD statement for the file, or a cluster that has never held a record.',
    'Check that the name after ASSIGN TO is that of a DD statement in the step that runs the program.',
  ],
  [
    '37',
    'The data set cannot be opened in this mode.',
    'Check the OPEN mode: SYSOUT cannot be read, nor a loaded cluster opened OUTPUT without REUSE.',
  ],
  ['38', 'The file was closed WITH LOCK earlier in this run.', 'Remove WITH LOCK.'],
  [
    '39',
    "The data set's organization, record format, length or key differs from the program's.",
    'Compare SELECT and FD with the DCB attributes, or with LISTCAT.',
  ],
  ['41', 'OPEN was used on a file that is open.', 'Close it first.'],
  ['42', 'CLOSE was used on a file that is not open.', 'Check the status of its OPEN.'],
  [
    '43',
    'In sequential access, REWRITE or DELETE did not follow a successful READ.',
    'Read the record first.',
  ],
  [
    '44',
    'The record is too long or too short for the file, or REWRITE changed its length.',
    'Check the RECORD clause and its DEPENDING ON item.',
  ],
  [
    '46',
    'READ has no next record to go to: the end was reached, or START or READ failed.',
    'Stop reading after AT END, and check the status of START.',
  ],
  [
    '47',
    'READ or START was used on a file that is not open INPUT or I-O.',
    'Check the OPEN and its status.',
  ],
  [
    '48',
    'WRITE was used on a file that is not open for it.',
    'Open it OUTPUT or EXTEND; I-O also serves for random access.',
  ],
  ['49', 'REWRITE or DELETE was used on a file that is not open I-O.', 'Open it I-O.'],
  [
    '90',
    'The access method failed in a way that has no status of its own.',
    'See the job log, and the second FILE STATUS item.',
  ],
  ['91', 'The user may not use this VSAM data set.', 'Ask its owner for access.'],
  [
    '92',
    'The request makes no sense in the state that the file is in.',
    'Check the order of the statements.',
  ],
  [
    '93',
    'The VSAM data set is in use by another job, or storage ran out.',
    'Wait for the other job, or close the file in CICS.',
  ],
  [
    '95',
    'The description of the VSAM file is incomplete or invalid.',
    'Compare SELECT and FD with LISTCAT.',
  ],
  [
    '96',
    'A VSAM file has no DD statement.',
    'Add one, and one for the path of each alternate key.',
  ],
  ['97', 'OPEN succeeded after verifying a cluster that was not closed properly.', NOTHING],
];

for (const [status, explanation, action] of STATUSES) {
  defineExplanation({ id: `FILE STATUS ${status}`, explanation, action });
}
