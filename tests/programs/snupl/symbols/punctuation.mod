( ) [ ] , ; : := //~ tokens ( ) [ ] , ; : :=
. //~ tokens .
