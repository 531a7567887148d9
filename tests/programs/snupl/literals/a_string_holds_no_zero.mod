'\0' "a\0" //~ error invalid-token
