parser grammar MoreParser;
options { tokenVocab = MoreLexer; }
file: (WORD | SHOWN | TEXT)* EOF;
