(* M of Y' = M.Y: Gauss's hypergeometric equation, and an integral of its solution *)
{{0, 1, 0},
 {eps^2/(x (1 - x)), ((2 eps + 1) x - 1)/(x (1 - x)), 0},
 {1/(2 eps - 1), 0, 0}}
