{a //~ error invalid-token
