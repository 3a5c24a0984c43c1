<desc><grammar-name>Ranges</grammar-name><entry-point>file</entry-point></desc>
