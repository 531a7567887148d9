back`quote //~ error invalid-token
