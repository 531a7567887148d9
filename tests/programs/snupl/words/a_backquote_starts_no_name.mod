`name //~ error invalid-token
