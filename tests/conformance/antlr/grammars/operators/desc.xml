<desc><grammar-name>Operators</grammar-name><entry-point>file</entry-point></desc>
