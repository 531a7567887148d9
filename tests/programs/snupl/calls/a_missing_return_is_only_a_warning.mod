module m;
function f(b: boolean): char;
begin
  if (b) then return 'y' end
end f; //~ warning missing-return
begin
end m.
