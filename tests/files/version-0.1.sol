# Objective value = 22
x[1] 2
E 3
k 0
y 1
b 0
