module greeting;

procedure greet(times: integer);
begin
end greet;

begin
  greet(1);
  greet(1, 2) //~ error argument-count
end greeting.
