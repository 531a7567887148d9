module m;
var n: integer;
begin
  n := WriteLn() //~ error no-value
end m.
