// The language of bench/grammars/model.inkling. By default, all files see each other's items.
grammar Model

entry File: items+=Item*;

Item: DataType | Entity;
DataType: 'datatype' name=NAME;
Entity: 'entity' name=NAME ('extends' base=[Entity:NAME])? '{' features+=Feature* '}';
Feature: (many?='many')? name=NAME ':' type=[Item:NAME];

terminal NAME: /[A-Za-z_]\w*/;
hidden terminal COMMENT: /\/\/[^\n]*/;
hidden terminal SPACE: /\s+/;
