module m;
var n: integer;
    n: char; //~ error redeclared
begin
  n := true; //~ error type-mismatch
  missing(); //~ error undeclared
  return n //~ error bad-return
end m.
