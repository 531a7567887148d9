a && b & c //~ error invalid-token
