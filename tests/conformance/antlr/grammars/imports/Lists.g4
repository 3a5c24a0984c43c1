parser grammar Lists;
list: '[' (NUMBER | WORD | list)* ']';
NUMBER: 'replaced';
SPACE: [ \n]+ -> skip;
