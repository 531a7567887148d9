module m;
var n: integer; b: boolean;
    bad: integer[0]; //~ error array-size
begin
  n := typo[1] + typo * 2; //~ error undeclared
  typo := 3;
  bad[1][2] := 'c';
  b := 'a' + 'b'; //~ error type-mismatch
  if (-true) then end; //~ error type-mismatch
  WriteInt(DIM(typo, 1))
end m.
