module m;
procedure p;
begin
  return 1 //~ error bad-return
end p;
begin
end m.
