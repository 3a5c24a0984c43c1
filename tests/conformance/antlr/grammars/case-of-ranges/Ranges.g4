// A range gains its other case only if that is a range of the same length.
grammar Ranges;
options { caseInsensitive = true; }
file: .*? EOF;
UNEVEN: '1' [\u00e0-\u00ff];
EVEN: '2' [\u00e0-\u00fe];
MIXED: '3' [A-z];
HALF: '4' [!-z];
GREEK: '5' 'α'..'ω';
PAIRS: '6' [\u0101-\u0105];
NEGATED: '7' ~[a-c];
KISS: 'kiss';
MICRO: 'µ';
DOTLESS: 'ı';
SPACE: [ \n]+ -> skip;
OTHER: .;
