\ rounded.ckpt is this model's checkpoint from a release that read the thirds by their digits, and 1e30 as infinite.
Minimize
 a + b + c
Subject To
 mean: 0.333333333333 a + 0.333333333333 b + 0.333333333333 c >= 2
Bounds
 a <= 5
 b <= 1e25
 c <= 1e30
General
 a b c
End
