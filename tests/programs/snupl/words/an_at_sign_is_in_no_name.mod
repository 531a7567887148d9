user@host //~ error invalid-token
