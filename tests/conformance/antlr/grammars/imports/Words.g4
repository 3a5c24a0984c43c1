lexer grammar Words;
pair: WORD '=' NUMBER;
WORD: [a-z]+;
