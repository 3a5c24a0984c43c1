// Precedence, associativity, and the choices that a parser makes between readings.
grammar Operators;
file: statement* EOF;
statement
    : 'when' value 'do' statement ('else' statement)?
    | 'raw' .*? ';'
    | 'not' ~(';' | NUMBER)+ ';'
    | value ';'
    ;
value
    : value '(' (value (',' value)*)? ')'
    | value '!'
    | <assoc = right> value '^' value
    | '-' value
    | value op = ('*' | '/') value
    | value op = ('+' | '-') value
    | <assoc = right> value '?' value ':' value
    | '(' value ')'
    | NAME
    | NUMBER
    ;
NAME: [a-z]+;
NUMBER: [0-9]+;
SPACE: [ \r\n]+ -> skip;
