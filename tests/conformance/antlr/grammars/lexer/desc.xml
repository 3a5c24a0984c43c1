<desc><grammar-name>ScanParser</grammar-name><entry-point>file</entry-point></desc>
