\ Its relaxation is unbounded, so the search asks only for a point. It must never change.
Maximize
 value: + 1 z
Subject To
 r1: + 28 x1 + 2 x2 + 50 x3 + 18 x4 + 4 x5 + 92 x6 + 20 x7 + 57 x8 + 90 x9 + 64 x10
   + 86 x11 + 54 x12 + 69 x13 + 28 x14 + 80 x15 + 88 x16 + 66 x17 + 57 x18 + 28 x19 + 67 x20
   + 83 x21 + 3 x22 + 50 x23 + 86 x24 + 73 x25 + 41 x26 = 692
 r2: + 84 x1 + 80 x2 + 54 x3 + 7 x4 + 94 x5 + 38 x6 + 16 x7 + 27 x8 + 6 x9 + 39 x10
   + 9 x11 + 9 x12 + 39 x13 + 38 x14 + 95 x15 + 20 x16 + 53 x17 + 72 x18 + 32 x19 + 16 x20
   + 1 x21 + 71 x22 + 4 x23 + 75 x24 + 27 x25 + 72 x26 = 539
 r3: + 58 x1 + 21 x2 + 99 x3 + 90 x4 + 79 x5 + 65 x6 + 4 x7 + 48 x8 + 25 x9 + 44 x10
   + 12 x11 + 26 x12 + 73 x13 + 86 x14 + 55 x15 + 75 x16 + 24 x17 + 63 x18 + 13 x19 + 85 x20
   + 49 x21 + 37 x22 + 64 x23 + 63 x24 + 2 x25 + 41 x26 = 650
Binary
 x1 x2 x3 x4 x5 x6 x7 x8 x9 x10
   x11 x12 x13 x14 x15 x16 x17 x18 x19 x20
   x21 x22 x23 x24 x25 x26
General
 z
End
