module m;
var done: boolean;
    letter: char;
    count: integer;
//~ tree (Variables (Declare done boolean) (Declare letter char) (Declare count integer))
begin
end m.
