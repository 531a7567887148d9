//~ error @2 invalid-token
c '
'
