module m;
procedure outer;
  procedure inner; begin end inner; //~ error syntax
begin
end outer;
begin
end m.
