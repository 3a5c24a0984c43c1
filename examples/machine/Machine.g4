// An ordinary ANTLR grammar for state machines. It knows nothing of Inkling.
grammar Machine;

file: machine* EOF;
machine: 'machine' ID body;
body: '{' member* '}';
member: 'event' ID (',' ID)* ';'           # Events
      | 'start' ID ';'                     # Start
      | 'state' ID '{' transition* '}'     # State
      ;
transition: 'on' trigger=ID '->' target=ID ';';

ID: [a-zA-Z_] [a-zA-Z_0-9]*;
COMMENT: '#' ~[\r\n]* -> skip;
WS: [ \t\r\n]+ -> skip;
