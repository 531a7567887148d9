var price
var cost$ //~ error invalid-token
