(* A made-up system dJ/dx = M.J in the style of Feynman integrals, with a threshold at x = -4. *)
M = {{0, 0, 0},
     {(1 - eps)/x, -((2 + eps*x)/(x*(4 + x))), 0},
     {0, (1 - 2*eps)/((1 + x)*(4 + x)), -((1 + eps)/(1 + x))}};
