if (a) { //~ error invalid-token
