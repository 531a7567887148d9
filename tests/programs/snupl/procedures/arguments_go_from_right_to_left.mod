module m;
function noted(n: integer): integer; begin WriteInt(n); return n end noted;
procedure p(a, b, c: integer); begin WriteChar(' '); WriteInt(a * 100 + b * 10 + c) end p;
begin
  p(noted(1), noted(2), noted(3)) //~ prints "321 123"
end m.
