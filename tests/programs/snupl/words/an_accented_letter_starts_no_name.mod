école //~ error invalid-token
