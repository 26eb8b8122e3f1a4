\ Problem name: ukp
\ The unbounded knapsack of section 3.2 of Rodes, Mendez-Diaz and Zabala (arXiv 1404.3965). Its optimum is 11.
Maximize
 z: 9 x1 + 3 x2 + 8 x3
Subject To
 weight: 10 x1 + 5 x2 + 7 x3 <= 12
General
 x1 x2 x3
End
