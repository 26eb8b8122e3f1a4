\ Nothing limits how much can be bought and sold.
Maximize
 profit: 5 sell - 3 buy
Subject To
 stock: sell - buy <= 10
General
 sell buy
End
