'a' 'ab' //~ error invalid-token
