Maximize
 obj: + 3 x(1) + 2 E - 1 k + 1 y - 1 b + [ - 2 x(1)^2 + 2 x(1) * E ] / 2 + 7
Subject To
 band: + 1 x(1) + 1 E >= 1
 band_0: + 1 x(1) + 1 E <= 5
 on: + 1 y - 4 b <= 1
 need: + 1 k - 1 y >= -2
 ball: + [ + 1 x(1)^2 + 1 E^2 ] <= 13
Bounds
 -2 <= x(1) <= 4
 0 <= E <= 3
 3 <= k <= 8
 0 <= y <= 5
 0 <= b <= 1
Generals
 x(1) E k b
Semi-Continuous
 k
SOS
 set1: S1:: y:1 k:2
End
