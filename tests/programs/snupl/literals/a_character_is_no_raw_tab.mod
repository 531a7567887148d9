'	' //~ error invalid-token
