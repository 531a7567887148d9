c ''' //~ error invalid-token
