n := n % 2 //~ error invalid-token
