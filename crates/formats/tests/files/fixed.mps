NAME          TWO WORDS
ROWS
 N  COST      $ to be minimised
 L  MAX LOAD
 G  DEMAND
COLUMNS
    BIG VAN   COST               3.5   MAX LOAD            2.
              DEMAND              1.
    BIKE      COST                1.   DEMAND             .25
RHS
              MAX LOAD            9.   DEMAND              2.
RANGES
    SPAN      DEMAND              3.
BOUNDS
 UP LIMITS    BIG VAN             4.
 LO           BIKE                1.
ENDATA
