<desc><grammar-name>Main</grammar-name><entry-point>file</entry-point></desc>
