/** Why an operation on a data set, a volume or the catalog was refused. Nothing was changed. */

export type DataSetProblem =
  | 'bad-name'
  | 'bad-attributes'
  | 'bad-record'
  | 'bad-descriptor'
  | 'wrong-block-length'
  | 'not-cataloged'
  | 'already-cataloged'
  | 'not-on-volume'
  | 'duplicate-on-volume'
  | 'volume-not-mounted'
  | 'volume-full'
  | 'vtoc-full'
  | 'no-secondary-space'
  | 'too-many-extents'
  | 'block-too-long'
  | 'wrong-organization'
  | 'no-such-member'
  | 'duplicate-member'
  | 'directory-full'
  | 'not-empty'
  | 'in-use'
  | 'damaged';

/** The message is a sentence for the user. OPEN and allocation choose their codes by `problem`. */
export class DataSetError extends Error {
  constructor(
    readonly problem: DataSetProblem,
    message: string,
  ) {
    super(message);
  }
}
