'a' '' //~ error invalid-token
