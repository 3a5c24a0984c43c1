// A rule with options is no name for its literal, so the parser rule's 'end' is a token apart.
grammar Case;
options { caseInsensitive = true; }
file: ('end' | 'go' | END | EXACT | MIXED | WORD)* EOF;
END options { caseInsensitive = false; } : 'end';
GO: 'go';
EXACT options { caseInsensitive = false; } : 'N' [a-c]* TAIL?;
MIXED: '#' LOWER+;
WORD: [a-z]+;
SPACE: [ \n]+ -> skip;
fragment TAIL: 'z';
fragment LOWER options { caseInsensitive = false; } : [a-z];
