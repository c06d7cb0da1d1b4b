/** Library macros that have been parsed, for several assemblies to share. */
export class MacroCache {}
