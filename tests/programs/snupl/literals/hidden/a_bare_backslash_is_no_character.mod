'\\' '\' //~ error invalid-token
