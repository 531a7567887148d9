module m;
procedure p;
var n: integer; seen: boolean;
begin
  if (!seen) then WriteInt(n) end;
  n := 7; seen := true
end p;
begin
  p(); p() //~ prints "00"
end m.
