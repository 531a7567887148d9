" !#$%&'()*+,-./0123456789:;<=>?@ABCDEFGHIJKLMN" //~ tokens STRING
"OPQRSTUVWXYZ[]^_`abcdefghijklmnopqrstuvwxyz{|}~" //~ tokens STRING
"é" //~ tokens STRING
