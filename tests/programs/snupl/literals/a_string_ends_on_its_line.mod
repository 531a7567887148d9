"closed" "open
and closed too late"
//~ error @1 invalid-token
