// Ties, lazy loops, recursion, the end of input, modes and renamed tokens.
lexer grammar ScanLexer;
tokens { QUOTED }
channels { NOTES }
KEY: 'key';
NAME: [\p{L}_] [\p{L}0-9_]*;
DOUBLE: '"' ('\\"' | .)*? '"' -> type(QUOTED);
SINGLE: '\'' ~['\n]* '\'' -> type(QUOTED);
FENCED: '[' FENCE ']';
NESTED: '(*' (NESTED | .)*? '*)' -> channel(NOTES);
LINE: '--' ~'\n'* ('\n' | EOF) -> channel(HIDDEN);
TICK: '`' -> pushMode(Template);
CLOSE: '}' -> popMode;
SPACE: [ \n]+ -> skip;
fragment FENCE: '=' FENCE '=' | '[' .*? ']';

mode Template;
LAST_TICK: [`] -> type(TICK), popMode;
HOLE: '{' -> pushMode(DEFAULT_MODE);
TEXT: ~[`{]+;
