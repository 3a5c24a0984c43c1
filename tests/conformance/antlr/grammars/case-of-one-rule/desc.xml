<desc><grammar-name>Case</grammar-name><entry-point>file</entry-point></desc>
