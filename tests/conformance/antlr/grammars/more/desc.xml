<desc><grammar-name>MoreParser</grammar-name><entry-point>file</entry-point></desc>
