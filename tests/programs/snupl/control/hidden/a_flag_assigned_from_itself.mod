module m;
procedure p(a, b: boolean);
begin
  a := b && a; b := !a || !b;
  if (a) then WriteChar('a') end; if (b) then WriteChar('b') end; WriteChar('.')
end p;
begin
  p(true, true); p(false, true); p(true, false) //~ prints "a.b.b."
end m.
