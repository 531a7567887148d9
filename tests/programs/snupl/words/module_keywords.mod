module begin end var //~ tokens module begin end var
