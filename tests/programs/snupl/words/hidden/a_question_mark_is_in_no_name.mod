function empty? //~ error invalid-token
