"a b" "a	b" //~ error invalid-token
