parser grammar ScanParser;
options { tokenVocab = ScanLexer; }
file: part* EOF;
part: 'key' | NAME | QUOTED | FENCED | '`' (TEXT | HOLE part* '}')* '`';
