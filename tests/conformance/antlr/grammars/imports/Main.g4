// Imports are merged before they are judged, so the importer's kind says which rules they may hold.
grammar Main;
import Lists, Words;
file: (list | pair)* EOF;
NUMBER: [0-9]+;
