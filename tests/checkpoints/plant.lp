\ The model of the stored checkpoints. It must never change. Its presolve takes every kind of step back:
\ the twins merge, spare is a slack, and hired can always grow.
Maximize
 value: + 340 x1 + 269 x2 + 317 x3 + 183 x4 + 180 x5 + 221 x6 + 260 x7 + 215 x8 + 163 x9 + 252 x10
   + 202 x11 + 238 x12 + 162 x13 + 221 x14 + 301 x15 + 225 x16 + 157 x17 + 157 x18 + 238 x19 + 246 x20
   + 194 x21 + 180 x22 + 180 x23 + 171 x24 + 311 x25 + 153 x26 + 231 x27 + 134 x28 + 158 x29 + 161 x30
   + 224 x31 + 205 x32 + 259 x33 + 178 x34 + 215 twin1 + 215 twin2
Subject To
 power: + 338 x1 + 150 x2 + 399 x3 + 203 x4 + 373 x5 + 398 x6 + 353 x7 + 291 x8 + 34 x9 + 258 x10
   + 147 x11 + 352 x12 + 46 x13 + 100 x14 + 77 x15 + 210 x16 + 260 x17 + 146 x18 + 214 x19 + 298 x20
   + 72 x21 + 313 x22 + 147 x23 + 26 x24 + 394 x25 + 130 x26 + 228 x27 + 163 x28 + 113 x29 + 219 x30
   + 101 x31 + 56 x32 + 91 x33 + 336 x34 + 190 twin1 + 190 twin2 + spare = 3518
 water: + 84.0 x1 + 61.75 x2 + 21.0 x3 + 21.75 x4 + 5.0 x5 + 5.5 x6 + 31.75 x7 + 32.5 x8 + 26.0 x9 + 26.25 x10
   + 42.0 x11 + 45.0 x12 + 30.25 x13 + 74.0 x14 + 91.75 x15 + 85.0 x16 + 31.0 x17 + 28.25 x18 + 93.25 x19 + 30.0 x20
   + 54.0 x21 + 43.0 x22 + 7.75 x23 + 51.0 x24 + 58.0 x25 + 26.0 x26 + 23.5 x27 + 38.75 x28 + 13.25 x29 + 47.25 x30
   + 43.5 x31 + 82.0 x32 + 80.0 x33 + 5.25 x34 + 52.5 twin1 + 52.5 twin2 <= 719.5
 floor: + 325 x1 + 367 x2 + 382 x3 + 193 x4 + 53 x5 + 178 x6 + 201 x7 + 176 x8 + 266 x9 + 376 x10
   + 181 x11 + 114 x12 + 266 x13 + 261 x14 + 380 x15 + 110 x16 + 49 x17 + 151 x18 + 31 x19 + 203 x20
   + 226 x21 + 29 x22 + 301 x23 + 234 x24 + 207 x25 + 212 x26 + 316 x27 + 24 x28 + 251 x29 + 43 x30
   + 382 x31 + 112 x32 + 339 x33 + 120 x34 + 200 twin1 + 200 twin2 <= 3529
 staff: 3 x1 + 5 x2 + 4 x3 - 2 hired <= 1
Binary
 x1 x2 x3 x4 x5 x6 x7 x8 x9 x10
 x11 x12 x13 x14 x15 x16 x17 x18 x19 x20
 x21 x22 x23 x24 x25 x26 x27 x28 x29 x30
 x31 x32 x33 x34 twin1 twin2
General
 spare hired
End
