module m;
var b: boolean;
begin
  b := ('a' < 'b') = (1 >= 2); //~ tree (Equal:boolean (Less:boolean 'a':char 'b':char)
  if (!b || (b # true) && b) then end
end m.
