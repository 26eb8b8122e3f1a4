\ Two shifts need more workers than the contract allows.
Minimize
 wages: 120 day + 150 night + 90 relief
Subject To
 day_cover: day + relief >= 6
 night_cover: night >= 4
 contract: day + night <= 7
 pairing: night - 2 relief <= 2
Bounds
 relief <= 2
General
 day night relief
End
