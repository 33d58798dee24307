NAME          model
OBJSENSE
    MAX
ROWS
 N  obj
 G  band
 L  band_0
 L  on
 G  need
 L  ball
COLUMNS
    MARKER    'MARKER'                 'INTORG'
    x[1]      obj       3
    x[1]      band      1
    x[1]      band_0    1
    E         obj       2
    E         band      1
    E         band_0    1
    k         obj       -1
    k         need      1
    MARKER    'MARKER'                 'INTEND'
    y         obj       1
    y         on        1
    y         need      -1
    MARKER    'MARKER'                 'INTORG'
    b         obj       -1
    b         on        -4
    MARKER    'MARKER'                 'INTEND'
RHS
    RHS       obj       -7
    RHS       band      1
    RHS       band_0    5
    RHS       on        1
    RHS       need      -2
    RHS       ball      13
BOUNDS
 LO BND       x[1]      -2
 UP BND       x[1]      4
 LO BND       E         0
 UP BND       E         3
 LO BND       k         3
 SI BND       k         8
 LO BND       y         0
 UP BND       y         5
 LO BND       b         0
 UP BND       b         1
SOS
 S1 set1
    y         1
    k         2
QUADOBJ
    x[1]      x[1]      -2
    x[1]      E         1
QCMATRIX      ball
    x[1]      x[1]      1
    E         E         1
ENDATA
