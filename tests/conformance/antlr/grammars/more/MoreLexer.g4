// A token that `more` builds is on the channel that one of its pieces named last.
lexer grammar MoreLexer;
WORD: [a-z]+;
SPACE: [ \n]+ -> skip;
OPEN_NOTE: '/*' -> more, channel(HIDDEN), pushMode(InNote);
OPEN_LINE: '#' -> more, pushMode(InLine);
OPEN_TEXT: '<' -> more, pushMode(InText);

mode InNote;
NOTE: '*/' -> popMode;
SHOWN: '!/' -> channel(DEFAULT_TOKEN_CHANNEL), popMode;
NOTE_PART: . -> more;

mode InLine;
LINE: '\n' -> channel(HIDDEN), popMode;
LINE_PART: . -> more;

mode InText;
TEXT: '>' -> popMode;
HIDE: '-' -> channel(HIDDEN), more;
SHOW: '+' -> channel(0), more;
TEXT_PART: . -> more;
