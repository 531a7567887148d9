module m;
var
begin //~ error syntax
end m.
