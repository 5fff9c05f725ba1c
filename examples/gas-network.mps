* Network design: which pipes should carry gas from terminal A to towns B to E? Fixed MPS.
*
* PIPE_xy is 1 if the pipe from x to y is laid. W_xy and S_xy are the flows in winter and
* in summer, which make one block each. A negative flow runs from y to x.
NAME          GASGRID
ROWS
 N  COST
* What arrives at a town, less what leaves it, is its demand.
 E  W_TOWN_B
 E  W_TOWN_C
 E  W_TOWN_D
 E  W_TOWN_E
 E  S_TOWN_B
 E  S_TOWN_C
 E  S_TOWN_D
 E  S_TOWN_E
* A pipe limits the flow forwards and backwards.
 L  W_FWD_AB
 L  W_FWD_AC
 L  W_FWD_BC
 G  W_BCK_BC
 L  W_FWD_BD
 G  W_BCK_BD
 L  W_FWD_CD
 G  W_BCK_CD
 L  W_FWD_CE
 G  W_BCK_CE
 L  W_FWD_DE
 G  W_BCK_DE
 L  W_FWD_AE
 L  S_FWD_AB
 L  S_FWD_AC
 L  S_FWD_BC
 G  S_BCK_BC
 L  S_FWD_BD
 G  S_BCK_BD
 L  S_FWD_CD
 G  S_BCK_CD
 L  S_FWD_CE
 G  S_BCK_CE
 L  S_FWD_DE
 G  S_BCK_DE
 L  S_FWD_AE
COLUMNS
    MARKER    'MARKER'                 'INTORG'
    PIPE_AB   COST               310
    PIPE_AB   W_FWD_AB          -120
    PIPE_AB   S_FWD_AB          -120
    PIPE_AC   COST               460
    PIPE_AC   W_FWD_AC          -160
    PIPE_AC   S_FWD_AC          -160
    PIPE_BC   COST               140
    PIPE_BC   W_FWD_BC           -60
    PIPE_BC   W_BCK_BC            60
    PIPE_BC   S_FWD_BC           -60
    PIPE_BC   S_BCK_BC            60
    PIPE_BD   COST               390
    PIPE_BD   W_FWD_BD           -90
    PIPE_BD   W_BCK_BD            90
    PIPE_BD   S_FWD_BD           -90
    PIPE_BD   S_BCK_BD            90
    PIPE_CD   COST               220
    PIPE_CD   W_FWD_CD           -80
    PIPE_CD   W_BCK_CD            80
    PIPE_CD   S_FWD_CD           -80
    PIPE_CD   S_BCK_CD            80
    PIPE_CE   COST               330
    PIPE_CE   W_FWD_CE          -100
    PIPE_CE   W_BCK_CE           100
    PIPE_CE   S_FWD_CE          -100
    PIPE_CE   S_BCK_CE           100
    PIPE_DE   COST               120
    PIPE_DE   W_FWD_DE           -50
    PIPE_DE   W_BCK_DE            50
    PIPE_DE   S_FWD_DE           -50
    PIPE_DE   S_BCK_DE            50
    PIPE_AE   COST               820
    PIPE_AE   W_FWD_AE          -110
    PIPE_AE   S_FWD_AE          -110
    MARKER    'MARKER'                 'INTEND'
* Only the pipes from the terminal need compressors, which cost by the unit.
    W_AB      COST                 1
    W_AB      W_TOWN_B             1
    W_AB      W_FWD_AB             1
    W_AC      COST               1.5
    W_AC      W_TOWN_C             1
    W_AC      W_FWD_AC             1
    W_BC      W_TOWN_B            -1
    W_BC      W_BCK_BC             1
    W_BC      W_TOWN_C             1
    W_BC      W_FWD_BC             1
    W_BD      W_TOWN_B            -1
    W_BD      W_BCK_BD             1
    W_BD      W_TOWN_D             1
    W_BD      W_FWD_BD             1
    W_CD      W_TOWN_C            -1
    W_CD      W_BCK_CD             1
    W_CD      W_TOWN_D             1
    W_CD      W_FWD_CD             1
    W_CE      W_TOWN_C            -1
    W_CE      W_BCK_CE             1
    W_CE      W_TOWN_E             1
    W_CE      W_FWD_CE             1
    W_DE      W_TOWN_D            -1
    W_DE      W_BCK_DE             1
    W_DE      W_TOWN_E             1
    W_DE      W_FWD_DE             1
    W_AE      COST                 3
    W_AE      W_TOWN_E             1
    W_AE      W_FWD_AE             1
    S_AB      COST                 1
    S_AB      S_TOWN_B             1
    S_AB      S_FWD_AB             1
    S_AC      COST               1.5
    S_AC      S_TOWN_C             1
    S_AC      S_FWD_AC             1
    S_BC      S_TOWN_B            -1
    S_BC      S_BCK_BC             1
    S_BC      S_TOWN_C             1
    S_BC      S_FWD_BC             1
    S_BD      S_TOWN_B            -1
    S_BD      S_BCK_BD             1
    S_BD      S_TOWN_D             1
    S_BD      S_FWD_BD             1
    S_CD      S_TOWN_C            -1
    S_CD      S_BCK_CD             1
    S_CD      S_TOWN_D             1
    S_CD      S_FWD_CD             1
    S_CE      S_TOWN_C            -1
    S_CE      S_BCK_CE             1
    S_CE      S_TOWN_E             1
    S_CE      S_FWD_CE             1
    S_DE      S_TOWN_D            -1
    S_DE      S_BCK_DE             1
    S_DE      S_TOWN_E             1
    S_DE      S_FWD_DE             1
    S_AE      COST                 3
    S_AE      S_TOWN_E             1
    S_AE      S_FWD_AE             1
RHS
    DEMAND    W_TOWN_B            35
    DEMAND    W_TOWN_C            30
    DEMAND    W_TOWN_D            60
    DEMAND    W_TOWN_E            55
    DEMAND    S_TOWN_B            50
    DEMAND    S_TOWN_C            20
    DEMAND    S_TOWN_D            25
    DEMAND    S_TOWN_E            80
BOUNDS
 BV BOUND     PIPE_AB
 BV BOUND     PIPE_AC
 BV BOUND     PIPE_BC
 BV BOUND     PIPE_BD
 BV BOUND     PIPE_CD
 BV BOUND     PIPE_CE
 BV BOUND     PIPE_DE
 BV BOUND     PIPE_AE
 FR BOUND     W_BC
 FR BOUND     W_BD
 FR BOUND     W_CD
 FR BOUND     W_CE
 FR BOUND     W_DE
 FR BOUND     S_BC
 FR BOUND     S_BD
 FR BOUND     S_CD
 FR BOUND     S_CE
 FR BOUND     S_DE
ENDATA
