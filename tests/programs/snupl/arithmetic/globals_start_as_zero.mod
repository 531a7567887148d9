module m;
var n: integer; b: boolean; c: char;
begin
  WriteInt(n); //~ prints "0"
  if (!b && (c = '\0')) then WriteInt(1) end //~ prints "1"
end m.
