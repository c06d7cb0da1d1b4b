/** Messages of the macro processor and conditional assembly. */
import { assemblerMessage } from './problem.ts';

export const generatedOperation = assemblerMessage(
  'ASMA001E',
  'Operation code not allowed to be generated',
  'Conditional-assembly operations, COPY, MACRO and MEND cannot come from a variable symbol.',
  'Write the operation out.',
);

export const generatedTooLong = assemblerMessage(
  'ASMA002S',
  'Generated statement too long',
  'Substitution made a field of more than 32,767 characters.',
  'Shorten the values, or split the statement.',
);

export const undeclaredVariable = assemblerMessage(
  'ASMA003E',
  'Undeclared variable symbol; default=0, null, or type=U',
  'The variable symbol is no parameter, and has been neither declared nor set here.',
  'Check the spelling. Declare a global in each macro that uses it. Write && for an ampersand in a string.',
);

export const duplicateDeclaration = assemblerMessage(
  'ASMA004E',
  'Duplicate SET symbol declaration; first is retained',
  'The name is already a SET symbol or a parameter here.',
  'Remove the declaration, or choose another name.',
);

export const duplicateSequenceSymbol = assemblerMessage(
  'ASMA007S',
  'Previously defined sequence symbol',
  'Two statements have the same sequence symbol.',
  'Rename one.',
);

export const duplicateParameter = assemblerMessage(
  'ASMA008S',
  'Previously defined symbolic parameter',
  'The prototype names a parameter twice.',
  'Rename one.',
);

export const inconsistentGlobal = assemblerMessage(
  'ASMA011E',
  'Inconsistent global declarations; first is retained',
  'The global was declared elsewhere with another type or dimension.',
  'Declare it alike everywhere.',
);

export const undefinedSequenceSymbol = assemblerMessage(
  'ASMA012S',
  'Undefined sequence symbol',
  'AIF or AGO names a sequence symbol that is not in the same macro, or not in open code.',
  'Check the spelling, or define it with ANOP.',
);

export const actrExceeded = assemblerMessage(
  'ASMA013S',
  'ACTR counter exceeded',
  'AIF and AGO branched more than 4,096 times (or the number that ACTR gave). ' +
    'The macro call is abandoned; in open code, so is the rest of the source.',
  'Mend the loop. If it is meant to be that long, raise the limit with ACTR.',
);

export const undefinedKeyword = assemblerMessage(
  'ASMA017W',
  'Undefined keyword parameter; default to positional, including keyword',
  'The macro has no keyword of this name.',
  "Check the spelling against the macro's prototype.",
);

export const duplicateKeyword = assemblerMessage(
  'ASMA018S',
  'Duplicate keyword in macro call; last value is used',
  'The call gives a keyword twice.',
  'Remove one.',
);

export const invalidVariable = assemblerMessage(
  'ASMA024E',
  'Invalid variable symbol',
  'A variable symbol is an ampersand and a name.',
  'Correct the symbol.',
);

export const invalidPrototype = assemblerMessage(
  'ASMA025S',
  'Invalid macro prototype operand',
  "The statement after MACRO gives the macro's name, then parameters such as &A or &KEY=default.",
  'Correct the prototype.',
);

export const severityTooLarge = assemblerMessage(
  'ASMA047E',
  'Severity code too large',
  'The severity of an MNOTE is 0 to 255.',
  'Correct the first operand.',
);

export const outsideMacro = assemblerMessage(
  'ASMA051E',
  'Illegal statement outside a macro definition',
  'MEND, MEXIT and AREAD belong inside a macro.',
  'Remove the statement, or supply the missing MACRO.',
);

export const mendMissing = assemblerMessage(
  'ASMA086S',
  'Missing MEND generated',
  'The source ended inside a macro definition.',
  'End the definition with MEND.',
);

export const nullOperation = assemblerMessage(
  'ASMA087S',
  'Generated operation code is null',
  'The operation field is empty after substitution.',
  'Give the variable symbol a value.',
);

export const unbalancedOperand = assemblerMessage(
  'ASMA088E',
  'Unbalanced parentheses in macro call operand',
  'The parentheses of the operands do not pair up. A blank outside quotes ends the operands.',
  'Add the parenthesis, or remove the blank.',
);

export const badConditionalSyntax = assemblerMessage(
  'ASMA089E',
  'Arithmetic expression contains illegal delimiter or ends prematurely',
  'The conditional-assembly expression cannot be read from this point.',
  'Check its operators, parentheses and apostrophes.',
);

export const stringTooLong = assemblerMessage(
  'ASMA091E',
  'Character string exceeds maximum length; truncated to maximum',
  'A character value holds at most 4,064 characters.',
  'Shorten the value.',
);

export const substringPastEnd = assemblerMessage(
  'ASMA092E',
  'Substring expression 1 points past string end; default=null',
  'The substring starts after the last character. FLAG(SUBSTR) asks for this check.',
  "Test K' first.",
);

export const substringBeforeStart = assemblerMessage(
  'ASMA093E',
  'Substring expression 1 less than 1; default=null',
  'The characters of a string are numbered from 1.',
  'Correct the starting position.',
);

export const substringTooLong = assemblerMessage(
  'ASMA094I',
  'Substring goes past string end; default=remainder',
  'The substring is longer than what is left. FLAG(SUBSTR) asks for this check.',
  'Write * for the length to take the rest.',
);

export const substringNegative = assemblerMessage(
  'ASMA095W',
  'Substring expression 2 less than 0; default=null',
  'The length of a substring is negative.',
  'Correct the length.',
);

export const badSubscript = assemblerMessage(
  'ASMA100E',
  'Subscript less than 1; default to subscript=1',
  'Arrays and sublists are numbered from 1.',
  'Correct the subscript.',
);

export const notSelfDefining = assemblerMessage(
  'ASMA102E',
  'Arithmetic term is not self-defining term; default=0',
  'A character value used as a number must be a self-defining term, or an absolute symbol that is already defined.',
  "Test the value with T' first, or compare it as a quoted string.",
);

export const wrongTargetType = assemblerMessage(
  'ASMA106E',
  'Wrong target symbol type; value left unchanged',
  'The symbol is a parameter, a system variable or a SET symbol of another type.',
  'Use the SET instruction of its type, or another symbol.',
);

export const inconsistentDimension = assemblerMessage(
  'ASMA107E',
  'Inconsistent dimension on symbol; subscript ignored, or 1 used',
  'An array is used without a subscript, or a plain SET symbol with one.',
  'Use the symbol as it was declared.',
);

export const notAMacro = assemblerMessage(
  'ASMA110S',
  "Library macro first statement not 'MACRO' or comment",
  'The library member of this name is no macro definition.',
  'Bring it in with COPY.',
);

export const invalidSequenceSymbol = assemblerMessage(
  'ASMA112S',
  'Invalid sequence symbol',
  'A sequence symbol is a period and a name. In AIF it follows the closing parenthesis with no blank.',
  'Correct the operand.',
);

export const wrongMacroName = assemblerMessage(
  'ASMA126S',
  'Library macro name incorrect',
  'The prototype in the member has another name than the member.',
  'Rename the member or the macro.',
);

export const badFunctionOperand = assemblerMessage(
  'ASMA214E',
  'Invalid operand value',
  'A built-in function or an assembler instruction was given a value that it does not take.',
  'Correct the operand.',
);
