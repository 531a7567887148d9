@name //~ error invalid-token
