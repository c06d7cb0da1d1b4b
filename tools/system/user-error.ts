/** A wrong call or a host problem. Its message is for the user, who is never shown a stack. */
export class UserError extends Error {}
