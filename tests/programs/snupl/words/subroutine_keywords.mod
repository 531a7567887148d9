procedure function return //~ tokens procedure function return
