'\'' ''' //~ error invalid-token
