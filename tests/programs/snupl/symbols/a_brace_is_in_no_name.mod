a{b //~ error invalid-token
