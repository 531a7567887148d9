module m;
var g: integer;
function bump: integer; begin g := g + 10; return 1 end bump;
begin
  g := 5;
  WriteInt(g + bump()); WriteChar(' '); WriteInt(bump() + g) //~ prints "6 26"
end m.
